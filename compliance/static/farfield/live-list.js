// Filters a list as the user types: fetches the page that the form would load, and replaces only the list.
const form = document.querySelector("form[data-live]");
let timer, request;

async function refresh() {
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
  const url = query.size ? `?${query}` : location.pathname;
  request?.abort();
  request = new AbortController();
  try {
    const html = await (await fetch(url, { signal: request.signal })).text();
    const list = new DOMParser().parseFromString(html, "text/html").getElementById(form.dataset.live);
    if (!list) return form.submit();
    document.getElementById(list.id).replaceWith(list);
    document.getElementById(`${list.id}-status`).textContent = list.querySelector("[data-status]")?.textContent ?? "";
    history.replaceState(null, "", url);
  } catch (error) {
    if (error.name !== "AbortError") form.submit();
  }
}

form.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(refresh, 200);
});
