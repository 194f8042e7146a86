// Puts a chooser beside each file name of the cataloguing form. A chosen file is uploaded, and fills its group.
(() => {
  const form = document.querySelector(".record-form");
  const data = document.getElementById("image-places");
  if (!form || !data) return;
  const { places, previews, words, csrf, bytes } = JSON.parse(data.textContent);
  const choosers = new WeakMap();
  const sending = new Set();

  const made = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const nameKey = (name) => name.normalize("NFKC").toLowerCase().trim().replace(/\s+/g, " ");

  function addChooser(control) {
    const { numbered } = places[control.dataset.path];
    const file = made("input", { type: "file", hidden: true, multiple: numbered, accept: "image/*,.tif,.tiff,.jp2,.jpx,.j2k" });
    const button = made("button", { type: "button", className: "secondary small", textContent: numbered ? words.chooseScans : words.choose });
    const chooser = { control, box: made("div", { className: "image-chooser" }), preview: made("img", { alt: words.preview }), status: made("p") };
    chooser.status.setAttribute("role", "status");
    chooser.box.append(button, file, chooser.preview, chooser.status);
    (control.closest(".line") ?? control).after(chooser.box);
    choosers.set(control, chooser);
    if (numbered && !form.dataset.record) {
      button.hidden = true;
      say(chooser, words.saveFirst);
    }
    button.addEventListener("click", () => file.click());
    file.addEventListener("input", (event) => event.stopPropagation()); // it is none of the record's values
    file.addEventListener("change", async (event) => {
      event.stopPropagation();
      const chosen = [...file.files];
      file.value = ""; // so that the same file can be chosen again
      if (!sending.has(chooser)) await sendAll(chooser, chosen.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })));
    });
    showPreview(chooser);
  }

  function say({ status }, text, refused = false) {
    status.textContent = text;
    status.classList.toggle("refused", refused);
  }

  function showPreview({ control, preview }) {
    const address = Object.hasOwn(previews, nameKey(control.value)) && previews[nameKey(control.value)];
    preview.hidden = !address;
    if (address && preview.getAttribute("src") !== address) preview.src = address;
  }

  async function sendAll(chooser, files) {
    const lines = [];
    let refused = false;
    sending.add(chooser);
    for (const file of files) {
      const progress = (part) => say(chooser, [...lines, `${words.sending} ${Math.floor(part * 10) * 10}%`].join("\n"), refused);
      const answer = await send(chooser.control, file, progress);
      if (answer.values) {
        previews[nameKey(answer.name)] = answer.preview;
        for (const [path, text] of Object.entries(answer.values)) fill(chooser.control, path, text);
      }
      refused ||= !answer.values;
      lines.push(`${file.name}: ${answer.values ? [words.sent, ...answer.notes].join(" ") : answer.detail}`);
    }
    sending.delete(chooser);
    showPreview(chooser);
    say(chooser, lines.join("\n"), refused);
  }

  async function send(control, file, progress, replace = false) {
    if (file.size > bytes) return { detail: words.tooLarge };
    const body = new FormData();
    const about = { record: form.dataset.record, level: form.dataset.level, field: control.dataset.path, replace, file };
    for (const [name, value] of Object.entries(about)) body.append(name, value ?? "");
    const request = new XMLHttpRequest(); // fetch cannot tell how far a large scan has got
    request.open("POST", `${form.dataset.home}/images`);
    request.responseType = "json";
    request.setRequestHeader("X-CSRF-Token", csrf);
    request.upload.onprogress = (event) => progress(event.loaded / event.total);
    progress(0);
    await new Promise((ended) => {
      request.onloadend = ended;
      request.send(body);
    });
    const { status, response, responseURL } = request;
    if (status === 409 && response && confirm(`${response.detail}\n${words.replace}`)) return send(control, file, progress, true);
    if (responseURL.includes("/sign-in") || (!response && [401, 403].includes(status))) return { detail: words.signedOut };
    return response ?? { detail: status === 413 ? words.tooLarge : words.failed };
  }

  // The field is looked for in the control's own occurrence of the group that the two share.
  function fill(control, path, text) {
    const [own, wanted] = [control.dataset.path.split("/"), path.split("/")];
    const shared = own.slice(0, own.findIndex((name, at) => name !== wanted[at])).join("/");
    const group = control.closest(`[data-group="${CSS.escape(shared)}"]`) ?? form;
    const target = path === control.dataset.path ? control : group.querySelector(`:is(input, select, textarea)[data-path="${CSS.escape(path)}"]`);
    if (!target) return;
    if (target.options && ![...target.options].some((option) => option.value === text)) target.add(new Option(text, text));
    target.value = text;
    target.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function addChoosers() {
    for (const control of form.querySelectorAll(":is(input, textarea)[data-path]")) {
      if (Object.hasOwn(places, control.dataset.path) && !choosers.has(control)) addChooser(control);
    }
  }

  form.addEventListener("input", ({ target }) => choosers.has(target) && showPreview(choosers.get(target)));
  form.addEventListener("submit", (event) => {
    for (const chooser of sending) {
      event.preventDefault();
      event.stopImmediatePropagation();
      say(chooser, words.wait, true);
      chooser.box.scrollIntoView({ block: "center" });
    }
  }, true);
  new MutationObserver(addChoosers).observe(form, { childList: true, subtree: true });
  addChoosers();
})();
