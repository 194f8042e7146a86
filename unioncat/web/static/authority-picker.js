// Offers authority entries under each control with `data-authority`, as an ARIA combobox.
(() => {
  const words = document.getElementById("authority-words");
  if (!words) return;
  const CONTROLS = ".record-form :is(input, textarea)[data-authority]";
  const element = (tag, properties, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };
  const list = element("div", { id: "authority-options" });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", words.dataset.list);
  const footer = element("p");
  const popup = element("div", { className: "authority-picker", hidden: true, tabIndex: -1 }, list, footer);
  (words.closest("main") ?? document.body).append(popup);

  const latest = new WeakMap(); // for each control, the number of its last request; an earlier answer is dropped
  const filled = new WeakMap(); // what this script last put into a preferred name's control
  const picked = new WeakMap(); // the text for which a person chose the entry
  let control = null, terms = [], active = -1, timer = 0, writing = false;

  const controlOf = (event) => (event.target.matches?.(CONTROLS) && !event.target.readOnly ? event.target : null);
  const nextRequest = (input) => latest.set(input, (latest.get(input) ?? 0) + 1).get(input);

  function prepare(input) {
    if (input.tagName === "INPUT") { // a textarea may have no other role
      input.setAttribute("role", "combobox");
      input.setAttribute("aria-expanded", "false");
    }
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", list.id);
    input.autocomplete = "off";
  }

  function write(input, value) {
    if (input.value === value) return;
    input.value = value;
    writing = true;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    writing = false;
  }

  function partnerOf(input) {
    if (!input.dataset.preferred) return null;
    const group = input.closest("fieldset[data-group]") ?? input.form;
    return group.querySelector(`[data-path="${CSS.escape(input.dataset.preferred)}"]`);
  }

  function close() {
    popup.hidden = true;
    if (control?.tagName === "INPUT") control.setAttribute("aria-expanded", "false");
    control?.removeAttribute("aria-activedescendant");
    control = null;
  }

  function option(term, place) {
    const { fits, misfits, variant } = words.dataset;
    const mark = term.fits === null ? "" : element("span", { className: `tag ${term.fits ? "good" : "warn"}` }, term.fits ? fits : misfits);
    const about = [term.variant && variant.replace("#", () => term.variant), term.note].filter(Boolean).join(" · ");
    const made = element("div", { id: `authority-option-${place}` }, element("strong", {}, term.name), ` ${term.dates} `, mark, element("small", {}, about));
    made.setAttribute("role", "option");
    made.addEventListener("click", () => pick(term));
    return made;
  }

  function open(input, found) {
    close();
    words.textContent = words.dataset.count.replace("#", found.total);
    if (!found.terms.length) return;
    [control, terms, active] = [input, found.terms, -1];
    list.replaceChildren(...terms.map(option));
    footer.textContent = found.total > terms.length ? words.dataset.more : "";
    const box = input.getBoundingClientRect(), room = document.documentElement.clientWidth - 8;
    const width = Math.min(Math.max(box.width, 320), room - 8);
    const left = Math.min(box.left, room - width);
    Object.assign(popup.style, { top: `${box.bottom + scrollY + 3}px`, left: `${left + scrollX}px`, width: `${width}px` });
    popup.hidden = false;
    popup.scrollTop = 0;
    popup.scrollIntoView({ block: "nearest" });
    if (input.tagName === "INPUT") input.setAttribute("aria-expanded", "true");
  }

  function move(step) {
    active = active < 0 && step < 0 ? terms.length - 1 : (active + step + terms.length) % terms.length;
    [...list.children].forEach((each, place) => each.setAttribute("aria-selected", place === active));
    control.setAttribute("aria-activedescendant", list.children[active].id);
    list.children[active].scrollIntoView({ block: "nearest" });
  }

  function pick(term) {
    const input = control, partner = partnerOf(input);
    close();
    clearTimeout(timer);
    nextRequest(input);
    if (partner) {
      // A whole name stays as it was typed, and a part of one is completed.
      if (!term.exact) write(input, term.variant || term.name);
      picked.set(input, input.value);
      filled.set(partner, term.name);
      write(partner, term.name);
    } else {
      write(input, term.name);
    }
  }

  // Fills the preferred name if the text can mean only one entry. What a person has put there stays.
  function follow(input, found) {
    const partner = partnerOf(input);
    if (!partner || picked.get(input) === input.value || (partner.value && partner.value !== filled.get(partner))) return;
    const exact = found.terms.filter((term) => term.exact);
    filled.set(partner, exact.length === 1 ? exact[0].name : "");
    write(partner, filled.get(partner));
  }

  async function ask(input) {
    const number = nextRequest(input), { home, dates = "" } = input.form.dataset, q = input.value.trim().slice(0, 200);
    let found = { total: 0, terms: [] };
    try {
      if (q) {
        const answer = await fetch(`${home}/terms?${new URLSearchParams({ kind: input.dataset.authority, q, dates })}`, { redirect: "error" });
        if (!answer.ok) throw new Error(answer.statusText);
        found = await answer.json();
      }
    } catch {
      if (control === input) close();
      words.textContent = words.dataset.failed;
      return;
    }
    if (latest.get(input) !== number) return;
    follow(input, found);
    if (document.activeElement === input) open(input, found);
  }

  function typed(event) {
    const input = controlOf(event);
    if (!input || writing) return;
    close();
    clearTimeout(timer);
    nextRequest(input);
    // An input method's unfinished text is no name, and its own list is in the way.
    if (event.isComposing) return;
    timer = setTimeout(() => { timer = 0; ask(input); }, 120);
  }

  document.querySelectorAll(CONTROLS).forEach(prepare);
  document.addEventListener("focusin", (event) => controlOf(event) && prepare(event.target));
  document.addEventListener("input", typed);
  document.addEventListener("compositionend", typed);
  document.addEventListener("focusout", (event) => {
    if (!controlOf(event)) return;
    close();
    if (timer) { // someone who types on at once in the next control must still get the preferred name
      clearTimeout(timer);
      timer = 0;
      ask(event.target);
    }
  });
  popup.addEventListener("mousedown", (event) => event.preventDefault()); // the control keeps the focus
  addEventListener("resize", () => control && open(control, { terms, total: terms.length + Boolean(footer.textContent) }));

  // It listens before the form does, so that the Enter that picks an entry does nothing else.
  document.addEventListener("keydown", (event) => {
    const input = controlOf(event);
    if (!input || event.isComposing || event.keyCode === 229 || event.ctrlKey || event.metaKey) return;
    if (control !== input) {
      if (event.key !== "ArrowDown" || (input.tagName !== "INPUT" && !event.altKey)) return;
      clearTimeout(timer);
      ask(input).then(() => control === input && move(1));
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      move(event.key === "ArrowDown" ? 1 : -1);
    } else if (event.key === "Escape") {
      close();
    } else if (active >= 0 && (event.key === "Enter" || event.key === "Tab")) {
      pick(terms[active]);
      if (event.key === "Tab") return;
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }, true);
})();
