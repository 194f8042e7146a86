// A record's form: the keyboard, repeating fields, and the values and menus that the server works out as one types.
(() => {
  const form = document.querySelector(".record-form");
  const [OTHER, ...otherCodes] = form.dataset.other.split(" ");
  const CONTROLS = "input:not([type=hidden]), select, textarea";
  const named = (name) => form.querySelector(`[name="${CSS.escape(name)}"]:not([type=checkbox])`);
  const isTyping = (event) => event.isComposing || event.keyCode === 229;
  let isUnsaved = "unsaved" in form.dataset, nextNumber = Date.now(), timer, edits = 0;
  const changed = new Set(); // the menus that have yet to reach those that depend on them, in the order of their changes
  form.addEventListener("formdata", ({ formData }) => changed.forEach((address) => formData.append("changed", address)));

  function focusOn(control) {
    control?.focus();
    if (control?.type === "text") control.select();
  }

  function stops(within) {
    return [...within.querySelectorAll(CONTROLS)].filter((each) => each.offsetParent && !each.readOnly && each.type !== "file");
  }

  // On the document, so that the pickers have had their say.
  document.addEventListener("keydown", (event) => {
    const { target } = event;
    if (event.key !== "Enter" || isTyping(event) || event.defaultPrevented) return;
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      form.requestSubmit((event.shiftKey && form.querySelector("button[value=next]")) || form.querySelector("button[value=save]"));
    } else if (form.contains(target) && target.matches("input:not([type=file]), select")) {
      event.preventDefault();
      const all = stops(form).filter((each) => each === target || !("generated" in each.dataset && each.value));
      focusOn(all[all.indexOf(target) + (event.shiftKey ? -1 : 1)] ?? (event.shiftKey ? null : form.querySelector("button[value=save]")));
    }
  });

  function add(place) {
    const template = place.querySelector("template");
    const address = place.dataset.adds;
    const fresh = address.replace(/\d+$/, nextNumber++);
    const copy = template.content.cloneNode(true);
    (function renumber(root) {
      for (const element of root.querySelectorAll("*")) {
        for (const { name, value } of element.attributes) {
          if (value.includes(address)) element.setAttribute(name, value.replace(address, () => fresh));
        }
        if (element.content) renumber(element.content);
      }
    })(copy);
    const added = copy.firstElementChild;
    added.hidden = false;
    place.before(copy);
    focusOn(stops(added)[0]);
  }

  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-check]")) return void fill(target.dataset.check);
    if (target.matches("[data-add]")) {
      add(target.parentElement);
    } else if (target.matches("[data-remove]")) {
      const occurrence = target.closest("[data-address]");
      let after = occurrence;
      while (after && !after.matches(".another")) after = after.nextElementSibling;
      occurrence.remove();
      after?.querySelector("button").focus();
    } else return;
    edited("");
  });

  function showTyped(menu) {
    const typed = menu.parentElement.querySelector("[name^='t/']");
    if (!typed) return;
    typed.hidden = menu.value !== OTHER && !otherCodes.includes(menu.value);
    if (typed.hidden) typed.value = "";
  }

  function edited(address, wait = 0) {
    isUnsaved = true;
    edits += 1;
    changed.delete(address);
    if (address) changed.add(address);
    clearTimeout(timer);
    timer = setTimeout(fill, wait);
  }

  function onInput(event) {
    const { target } = event;
    if (event.isComposing || !/^[vt]\//.test(target.name)) return void (edits += 1);
    const isMenu = target.matches("select");
    if (isMenu) showTyped(target);
    edited(isMenu ? target.name.slice(2) : "", isMenu ? 0 : 200);
  }
  form.addEventListener("input", onInput);
  form.addEventListener("compositionend", onInput);
  form.addEventListener("focusout", ({ target }) => "generated" in target.dataset && !target.value && fill());

  async function fill(check = "") {
    const body = new URLSearchParams([...new FormData(form)].filter(([name, value]) => name !== "form_id" && typeof value === "string"));
    body.set("record", form.dataset.record);
    body.set("check", check);
    const asked = edits;
    const answer = await fetch(`${form.dataset.home}/form`, { method: "POST", body, redirect: "manual" }).catch(() => null);
    const isLapsed = answer?.type === "opaqueredirect" || answer?.status === 403;
    document.getElementById("form-status").textContent = isLapsed ? form.dataset.lapsed : "";
    if (!answer?.ok) return;
    const state = await answer.json();
    if (check) {
      const verdict = Object.assign(document.createElement("p"), { className: `finding ${state.taken ? "warning" : "good"}`, textContent: state.verdict });
      document.getElementById(`n/${check}`)?.replaceChildren(verdict);
    }
    if (asked !== edits) return; // the answer to the later edit is on its way
    changed.clear();
    form.dataset.dates = state.dates;
    for (const [address, each] of Object.entries(state.controls)) apply(address, each);
  }

  function apply(address, { hidden, choices, value, generated }) {
    if (hidden !== undefined) {
      const places = `[data-address="${CSS.escape(address)}"], [data-adds="${CSS.escape(address)}"]`;
      for (const each of form.querySelectorAll(places)) each.hidden = hidden;
    }
    const control = named(`v/${address}`);
    if (!control || control.type === "hidden" || value === undefined) return;
    if (control.matches("select")) {
      const isTyped = control.value === OTHER || named(`t/${address}`)?.value;
      if (choices) offer(control, choices.filter((code) => !isTyped || code !== value));
      if (isTyped) return;
      if (![...control.options].some((each) => each.value === value)) control.add(new Option(value, value), 1);
    } else if (generated === "" && !named(`a/${address}`)?.value || control === document.activeElement && control.value !== named(`a/${address}`)?.value) {
      return; // it is the cataloguer's own text
    }
    if (control.value !== value) control.value = value;
    const note = named(`a/${address}`);
    if (note) note.value = generated;
  }

  function offer(menu, choices) {
    const old = [...menu.options].filter((each) => each.value && each.value !== OTHER);
    if (old.map((each) => each.value).join("\n") === choices.join("\n")) return;
    const chosen = menu.value;
    for (const each of old) each.remove();
    menu.options[0].after(...choices.map((code) => new Option(code, code)));
    menu.value = chosen;
  }

  // What was sent is kept until a page shows that it has been dealt with (see forms.js), for the browser's Back button.
  const whose = `${form.dataset.own} ${form.dataset.account}`;
  form.addEventListener("submit", () => {
    isUnsaved = false;
    const fields = [...new FormData(form)].filter(([name, value]) => name !== "csrf" && typeof value === "string");
    sessionStorage.setItem("unsaved", JSON.stringify({ whose, fields }));
  });

  async function takeBack({ fields }) {
    form.inert = true;
    const body = new URLSearchParams([...fields, ["csrf", form.elements.csrf.value], ["step", "edit"]]);
    const answer = await fetch(form.action, { method: "POST", body }).catch(() => null);
    const sent = new DOMParser().parseFromString((await answer?.text()) ?? "", "text/html").querySelector(".record-form");
    form.inert = false;
    if (!sent) return;
    form.replaceChildren(...sent.children);
    form.dataset.dates = sent.dataset.dates;
    isUnsaved = true;
    stops(form)[0]?.focus();
  }

  if (!isUnsaved) {
    const kept = JSON.parse(sessionStorage.getItem("unsaved"));
    const hasReturned = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
    if (hasReturned && kept?.whose === whose) takeBack(kept);
    else sessionStorage.removeItem("unsaved");
  }
  addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
  // The first field's text is not selected, or a stray key would replace a stored record's number.
  if (form.querySelector("[autofocus]")) focusOn(form.querySelector("[autofocus]"));
  else if (!document.querySelector("[role=alert]")) stops(form)[0]?.focus();
})();
