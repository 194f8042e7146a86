// Brings the preview up to date as the mapping form is changed. Without scripts, a button does it.
const bench = document.querySelector(".workbench");
const form = bench.closest("form");
let latest = 0;
let timer;

async function refresh() {
  const asked = ++latest;
  const preview = document.getElementById("preview");
  try {
    const answer = await fetch(bench.dataset.refresh, { method: "POST", body: new FormData(form) });
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    if (asked !== latest) return;
    const fresh = answer.ok && page.getElementById("preview");
    const fault = page.querySelector("[role=alert], .gate > p");
    preview.replaceChildren(...(fresh ? fresh.childNodes : [preview.firstElementChild, fault ?? ""]));
    // What is submitted is what has been previewed.
    const submit = form.querySelector("button[name=previewed]");
    if (submit && fresh) submit.value = page.querySelector("button[name=previewed]").value;
    preview.removeAttribute("aria-busy");
  } catch {
    // The preview stays dimmed, and the button still works.
  }
}

bench.addEventListener("change", ({ target }) => {
  if (target.closest(".expert") || !target.closest(".level, .unknown-code")) return;
  const row = target.closest(".mapped");
  const isPublic = row?.querySelector("[name^=public-]");
  if (target.name.startsWith("common-") && target.value) isPublic.checked = true;
  if (target.name.startsWith("open-") && target.checked) row.querySelector("[value=restricts]").checked = true;
  row?.classList.toggle("staff", !isPublic.checked);
  document.getElementById("preview").setAttribute("aria-busy", "true");
  latest++;
  clearTimeout(timer);
  timer = setTimeout(refresh, 600);
});
