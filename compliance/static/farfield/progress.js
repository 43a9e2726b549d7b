// Polls a queued upload or import to update #progress, and reloads the page when the work is done.
async function poll() {
  const response = await fetch(location.href).catch(() => null);
  if (response?.ok) {
    const now = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("progress");
    if (!now) return location.reload();
    document.getElementById("progress").replaceWith(now);
  }
  setTimeout(poll, 1500);
}
setTimeout(poll, 1000);
