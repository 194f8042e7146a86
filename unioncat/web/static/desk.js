// Keeps a run's progress up to date, and reloads the page when the run starts or ends. Without scripts it just reloads.
const shown = document.getElementById("progress");

async function follow() {
  try {
    const answer = await fetch(shown.dataset.address);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const progress = page.getElementById("progress");
    if (progress?.dataset.health !== shown.dataset.health) return location.assign(shown.dataset.address);
    if (progress.textContent !== shown.textContent) shown.replaceChildren(...progress.childNodes);
  } catch {
    // The server may be restarting: ask again.
  }
  setTimeout(follow, 1000);
}
setTimeout(follow, 500);
