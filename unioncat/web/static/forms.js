// A second click is not sent: the browser would drop the first answer, which may show a secret only once.
const sentAt = new WeakMap();

addEventListener("submit", (event) => {
  if (event.target.method !== "post") return;
  if (Date.now() - (sentAt.get(event.target) ?? 0) < 1500) event.preventDefault();
  else sentAt.set(event.target, Date.now());
});

// A record's form keeps what it has sent. Any page but a question about it ends that, as does signing out.
if (!document.querySelector(".record-form, [data-unsaved]")) sessionStorage.removeItem("unsaved");
// The browser cannot go back to the answer to a POST, so such a page takes its form's own address.
const answered = document.querySelector("[data-unsaved][data-own]");
if (answered) history.replaceState(null, "", answered.dataset.own);
