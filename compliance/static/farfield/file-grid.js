// Moves about the upload preview's grid with the arrow keys, and corrects a cell in place. The server keeps the
// corrections, so this only presses the form's hidden button with the cell's address and new text.
(() => {
  const STOPS = "th > button, td[id]";
  const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

  function edit(cell, typed) {
    if (!cell.dataset.cell || cell.querySelector("input")) return;
    const shown = cell.querySelector("span").textContent;
    const input = Object.assign(document.createElement("input"), { value: typed ?? shown });
    input.ariaLabel = `Cell ${cell.dataset.cell}`;
    let isClosed = false;
    const close = (keep) => {
      if (isClosed) return;
      isClosed = true;
      const text = input.value.trim();
      const isChanged = keep && text !== shown.trim();
      if (isChanged || document.activeElement === input) cell.focus();
      input.remove();
      if (!isChanged) return;
      const button = document.getElementById("correct");
      const isOriginal = text === cell.querySelector("del")?.textContent.trim();
      button.value = `${isOriginal ? "restore" : "correct"}:${cell.dataset.cell}=${text}`;
      button.click();
    };
    input.addEventListener("blur", () => close(true));
    input.addEventListener("keydown", (event) => {
      event.stopPropagation();
      if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
      event.preventDefault();
      close(event.key === "Enter");
    });
    cell.append(input);
    input.focus();
    if (typed === undefined) input.select();
  }

  function move(from, [down, across]) {
    const rows = [...from.closest("tbody").rows].map((row) => [...row.querySelectorAll(STOPS)]).filter((r) => r.length);
    const index = rows.findIndex((row) => row.includes(from));
    rows[index + down]?.[rows[index].indexOf(from) + across]?.focus();
  }

  document.addEventListener("click", ({ target }) => {
    const cell = target.closest(".file-grid td[id]");
    if (cell) edit(cell);
  });

  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (!target.closest(".file-grid") || !target.matches(STOPS) || event.ctrlKey || event.metaKey || event.altKey)
      return;
    if (key in MOVES) move(target, MOVES[key]);
    else if (!target.matches("td")) return;
    else if (key === "Enter" || key === "F2") edit(target);
    else if (key === "Delete" || key === "Backspace") edit(target, "");
    else if (key.length === 1) edit(target, key);
    else return;
    event.preventDefault();
  });

  // Each grid is one stop for the Tab key: the cell that last had the focus.
  document.addEventListener("focusin", ({ target }) => {
    const grid = target.closest(".file-grid");
    if (!grid || !target.matches(STOPS)) return;
    for (const stop of grid.querySelectorAll("[tabindex='0']")) stop.tabIndex = -1;
    target.tabIndex = 0;
  });
})();
