// Keeps a run's progress up to date. Without scripts the page reloads itself instead.
const shown = document.getElementById("progress");

async function follow() {
  try {
    const answer = await fetch(shown.dataset.address);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const progress = page.getElementById("progress");
    if (!progress) return location.assign(shown.dataset.address);
    if (progress.textContent !== shown.textContent) shown.replaceChildren(...progress.childNodes);
  } catch {
    // The server may be restarting: ask again.
  }
  setTimeout(follow, 1000);
}
setTimeout(follow, 500);
