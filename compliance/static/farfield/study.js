// Updates a running study: polls its page, and replaces #study whenever the study has progressed.
const EVERY_MS = 1500;

async function follow() {
  const shown = document.querySelector("#study[data-running]");
  if (!shown) return;
  try {
    const html = await (await fetch(location.href)).text();
    const study = new DOMParser().parseFromString(html, "text/html").getElementById("study");
    if (study && study.dataset.running !== shown.dataset.running) {
      shown.replaceWith(study);
      document.getElementById("study-status").textContent = study.querySelector("[data-status]").textContent;
    }
  } catch {
    // The server may be restarting, so keep polling.
  }
  setTimeout(follow, EVERY_MS);
}

setTimeout(follow, EVERY_MS);
