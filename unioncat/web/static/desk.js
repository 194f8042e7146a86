// Keeps a run's progress up to date. Without scripts the page reloads itself instead.
async function follow() {
  try {
    const answer = await fetch(document.getElementById("progress").dataset.address);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const progress = page.getElementById("progress");
    if (!progress) return location.assign(document.getElementById("progress").dataset.address);
    document.getElementById("progress").replaceChildren(...progress.childNodes);
  } catch {
    // The server may be restarting: ask again.
  }
  setTimeout(follow, 1000);
}
setTimeout(follow, 500);
