// Makes the editor's tables behave like a spreadsheet: keyboard movement, pasting, undo and new rows.
(() => {
  const form = document.querySelector("form[data-swap]");
  const CELL = /^\w+\.(new)?-?\d+\./;
  const HEADING = /^(test |tx |cent(er|re) )?(freq|channel|ch\b|f\b|mode\b|频率|信道|周波数)/i;
  const NUMBER = /^[-+−]?[\d.,]+\s*([kmg]?hz|dbm)?$/i;
  // The longest table that may be pasted, in characters. It is well under Django's limit on a form's size.
  const MAX_TABLE = 700_000;
  const controls = (row) => [...(row?.querySelectorAll("input, select, button") ?? [])];
  const cells = (row) => [...row.querySelectorAll("input, select")];
  const press = (id) => form.requestSubmit(document.getElementById(id));
  let undo = [];

  function isChanged(control) {
    if (control.options)
      return (
        control.selectedIndex !==
        Math.max(
          [...control.options].findIndex((o) => o.defaultSelected),
          0,
        )
      );
    return control.value !== control.defaultValue || control.checked !== control.defaultChecked;
  }

  // Whether to submit a cell. Invalid cells are not in the draft yet, and a new row or radio needs all its cells.
  const isWanted = (each) => isChanged(each) || each.ariaInvalid || /\.new\d|^radio\./.test(each.name);

  // Django accepts at most 1,000 fields, so the cells are submitted as one JSON field.
  form.addEventListener("formdata", ({ formData }) => {
    const packed = {};
    const named = [...form.elements].filter((each) => CELL.test(each.name));
    const wanted = new Set(named.filter(isWanted).map((each) => each.name));
    const entries = [...formData];
    for (const name of new Set(named.map((each) => each.name))) formData.delete(name);
    for (const [name, value] of entries) {
      if (!wanted.has(name)) continue;
      packed[name] ??= [];
      packed[name].push(value);
    }
    formData.set("cells", JSON.stringify(packed));
    undo = [];
  });

  addEventListener("beforeunload", (event) => {
    const isTyped = [...form.elements].some((each) => CELL.test(each.name) && isChanged(each));
    if (!("done" in form.dataset) && (isTyped || form.elements.table?.value || form.querySelector("[data-unsaved]")))
      event.preventDefault();
  });

  // Adds a blank row after this one, if this is the table's last blank row.
  function grow(row) {
    if (row.nextElementSibling || !("blank" in row.dataset)) return;
    const next = row.cloneNode(true);
    for (const cell of cells(next)) {
      cell.name = cell.name.replace(/\.new(\d+)\./, (_, number) => `.new${Number(number) + 1}.`);
      cell.value = "";
      cell.autofocus = false;
      cell.parentElement.classList.remove("changed");
      if (cell.name.endsWith(".parent")) cell.placeholder = "As above";
    }
    row.after(next);
  }

  function touched(cell) {
    document.getElementById("editor").classList.add("typing");
    const row = cell.closest(".sheet tr");
    if (!row) return;
    grow(row);
    cell.parentElement.classList.toggle("changed", isChanged(cell));
  }

  function put(cell, text) {
    undo.push([cell, cell.value]);
    if (cell.options) {
      const same = (name) => name.toLowerCase() === text.toLowerCase();
      // Text that matches no option is added as one, so that the server reports the error at this cell.
      const option = [...cell.options].find((each) => same(each.text) || same(each.value));
      (option ?? cell.appendChild(new Option(text, text))).selected = true;
    } else cell.value = text;
    touched(cell);
  }

  // Splits pasted text into rows of cells. Excel quotes a cell that holds a tab, a line break or a quotation mark.
  function split(text) {
    const rows = [[]];
    const body = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
    for (const [, quoted, bare, end] of body.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g)) {
      rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).replace(/\s+/g, " ").trim());
      if (!end) break;
      if (end === "\n") rows.push([]);
    }
    return rows;
  }

  function refuse(why) {
    Object.assign(form.querySelector("[data-failure]"), { textContent: `Nothing was pasted. ${why}`, hidden: !why });
  }

  function pasteBlock(start, block) {
    let row = start.closest("tr");
    const column = cells(row).indexOf(start);
    const rows = row.parentElement.rows;
    const room = "blank" in rows[rows.length - 1].dataset ? 5000 : rows.length - row.sectionRowIndex;
    const width = cells(row).length - column;
    if (block.length > room || block.some((texts) => texts.slice(width).some(Boolean))) {
      const space = `From this cell there is room for ${room} rows and ${width} columns.`;
      return refuse(`${space} Copy less, or copy the table with its headers.`);
    }
    refuse("");
    undo = [];
    for (const texts of block) {
      const targets = cells(row).slice(column, column + texts.length);
      for (const [at, cell] of targets.entries()) put(cell, texts[at]);
      row = row.nextElementSibling;
    }
  }

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const target = document.activeElement;
    const box = form.elements.table;
    const isCell = target.matches(".sheet :is(input, select)");
    const block = split(text);
    if (block.length === 1 && block[0].length === 1 && !(isCell && target.options)) return;
    const isHeader = (row) =>
      row.length > 1 && row.some((each) => HEADING.test(each)) && !row.some((each) => NUMBER.test(each));
    const isTable = isCell
      ? target.closest("#channels") && block.slice(0, 30).some(isHeader)
      : target === box || !target.matches("input");
    if (box && isTable) {
      event.preventDefault();
      if (text.length > MAX_TABLE) return refuse("A table this large goes in as a file: use Upload.");
      box.value = text;
      box.closest("details").open = true;
      press("check");
    } else if (isCell) {
      event.preventDefault();
      pasteBlock(target, block);
      target.select?.();
    }
  });

  form.addEventListener("input", ({ target }) => {
    undo = [];
    if (CELL.test(target.name)) touched(target);
  });
  form.addEventListener("change", ({ target }) => "sheet" in target.dataset && press("sheet"));
  // A new assessment shows the unit that its quantity will get if none is typed.
  form.addEventListener("change", ({ target }) => {
    const adding = target.name.endsWith(".quantity") && target.closest("[data-units]");
    if (!adding) return;
    adding.querySelector("[name$='.unit']").placeholder = JSON.parse(adding.dataset.units)[target.value] ?? "";
  });
  form.addEventListener("focusin", ({ target }) => target.matches(".sheet input") && target.select());
  // Select and centre the field that a finding links to. The browser may have focused it before this script ran.
  const wanted = form.querySelector("[autofocus]");
  wanted?.focus();
  wanted?.select?.();
  wanted?.scrollIntoView({ block: "center" });

  // Returns the control that a key moves the focus to, or undefined if the key does not move it.
  function move(event, cell, row) {
    const { key, shiftKey } = event;
    const at = controls(row).indexOf(cell);
    const { selectionStart: from, selectionEnd: to, value } = cell;
    // Left and Right leave a cell only if all its text is selected or the caret is at that end.
    const leaves = (end) =>
      !cell.matches("input") || (from === 0 && to === value.length) || (from === to && to === end);
    const isEnter = key === "Enter" && !cell.matches("button");
    if (key === "ArrowUp" || (isEnter && shiftKey)) return controls(row.previousElementSibling)[at] ?? cell;
    if (key === "ArrowDown" || isEnter) return controls(row.nextElementSibling)[at] ?? cell;
    if (key === "ArrowLeft" && !shiftKey && leaves(0)) return controls(row)[at - 1] ?? cell;
    if (key === "ArrowRight" && !shiftKey && leaves(value.length)) return controls(row)[at + 1] ?? cell;
    if (key === "Escape") return form.elements.reason;
  }

  document.addEventListener("keydown", (event) => {
    const cell = event.target;
    const row = cell.closest(".sheet tr");
    const command = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (event.isComposing || event.altKey || form.inert) return;
    if (command === "s" || (event.key === "Enter" && cell.name === "reason")) press("save");
    else if (event.key === "Enter" && "sheet" in cell.dataset) press("sheet");
    else if (command === "z" && undo.length) {
      for (const [each, value] of undo.splice(0)) touched(Object.assign(each, { value }));
      cell.select?.();
    } else if (command === "d" && row?.previousElementSibling && !cell.matches("button")) {
      undo = [];
      put(cell, cells(row.previousElementSibling)[cells(row).indexOf(cell)].value);
      cell.select?.();
    } else if (row && event.key === "F2") cell.setSelectionRange?.(cell.value.length, cell.value.length);
    else {
      const next = row && !command && move(event, cell, row);
      if (!next) return;
      next.focus();
    }
    event.preventDefault();
  });
})();
