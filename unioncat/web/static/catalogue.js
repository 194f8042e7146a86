// Opens a tree's units and marks records without leaving the page. Without scripts, the same links and buttons load one.

async function itemsAt(address) {
  const answer = await fetch(address);
  if (!answer.ok) throw new Error(answer.statusText);
  const template = document.createElement("template");
  template.innerHTML = await answer.text();
  showOpeners(template.content);
  return [...template.content.children];
}

function showOpeners(root) {
  for (const opener of root.querySelectorAll(".opener")) opener.hidden = false;
}

async function toggle(opener) {
  const unit = opener.closest("li");
  let list = unit.querySelector(":scope > .members");
  const opening = opener.ariaExpanded !== "true";
  opener.ariaExpanded = String(opening);
  if (list) return void (list.hidden = !opening);
  list = unit.appendChild(Object.assign(document.createElement("ol"), { className: "members plain" }));
  try {
    list.append(...(await itemsAt(opener.dataset.members)));
  } catch {
    location.assign(unit.querySelector(".name a").href);
  }
}

async function showMore(link) {
  const address = link.dataset.more;
  link.dataset.more = ""; // a second click must not load them twice
  if (!address) return;
  try {
    const items = await itemsAt(address);
    link.closest("li").replaceWith(...items);
    const units = items.filter((item) => !item.matches(".more"));
    units.at(address.endsWith("earlier") ? -1 : 0)?.querySelector(".name a").focus();
  } catch {
    location.assign(link.href);
  }
}

async function mark(form, button) {
  const body = new URLSearchParams({ [button.name]: button.value });
  const answer = await fetch(form.action, { method: "POST", body, headers: { Accept: "application/json" } });
  if (!answer.ok) throw new Error(answer.statusText);
  const { marked } = await answer.json();
  for (const each of document.querySelectorAll("button.mark")) {
    each.ariaPressed = String(marked.includes(each.value));
    each.name = marked.includes(each.value) ? "remove" : "add";
  }
  document.getElementById("marked-count").textContent = marked.length || "";
}

showOpeners(document);
document.addEventListener("click", (event) => {
  const target = event.target.closest(".opener, [data-more]");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  (target.matches(".opener") ? toggle : showMore)(target);
});

// Each answer replaces the cookie, so one mark waits for the last. If one fails, the plain form shows why.
let marking = Promise.resolve();
const marks = document.getElementById("marks");
marks?.addEventListener("submit", function send(event) {
  if (event.submitter.name === "clear") return;
  event.preventDefault();
  marking = marking.then(() => mark(marks, event.submitter)).catch(() => {
    marks.removeEventListener("submit", send);
    marks.requestSubmit(event.submitter);
  });
});
