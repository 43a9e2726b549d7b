// Opens a row's explanation under the row. If the fetch fails, the link opens the explanation's page.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[data-explain]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.ariaBusy) return;
  const row = link.closest("tr");
  if (link.ariaExpanded === "true") {
    row.nextElementSibling.remove();
    link.ariaExpanded = "false";
    return;
  }
  link.ariaBusy = "true";
  const html = await fetch(link.href).then(
    (response) => response.text(),
    () => "",
  );
  link.ariaBusy = null;
  const steps = new DOMParser().parseFromString(html, "text/html").querySelector(".steps");
  if (!steps) return location.assign(link.href);
  const opened = row.parentElement.insertRow(row.sectionRowIndex + 1);
  opened.className = "opened";
  Object.assign(opened.insertCell(), { colSpan: row.cells.length }).append(steps);
  link.ariaExpanded = "true";
});
