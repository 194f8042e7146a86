// A second click is not sent: the browser would drop the first answer, which may show a secret only once.
const sentAt = new WeakMap();

addEventListener("submit", (event) => {
  if (event.target.method !== "post") return;
  if (Date.now() - (sentAt.get(event.target) ?? 0) < 1500) event.preventDefault();
  else sentAt.set(event.target, Date.now());
});
