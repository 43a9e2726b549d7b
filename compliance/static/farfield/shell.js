// Runs the theme switch, the menus and the "/" search shortcut on every page.
// It is not deferred, so that a dark page never flashes white.
(() => {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const all = (selector) => document.querySelectorAll(selector);

  function applyTheme() {
    const theme = localStorage.getItem("theme") ?? "auto";
    document.documentElement.classList.toggle("dark", theme === "dark" || (theme === "auto" && system.matches));
    for (const button of all("[data-theme]")) button.setAttribute("aria-pressed", button.dataset.theme === theme);
  }
  applyTheme();
  system.addEventListener("change", applyTheme);
  document.addEventListener("DOMContentLoaded", applyTheme);

  document.addEventListener("click", ({ target }) => {
    const choice = target.closest("[data-theme]");
    if (choice) {
      localStorage.setItem("theme", choice.dataset.theme);
      applyTheme();
    }
    for (const menu of all("details.menu[open]")) menu.open = menu.contains(target);
  });

  document.addEventListener("focusin", ({ target }) => target.matches("[data-select]") && target.select());

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      all("details.menu[open]").forEach((menu) => {
        menu.open = false;
        menu.querySelector("summary").focus();
      });
    } else if (event.key === "/" && !event.target.closest("input, textarea, select")) {
      event.preventDefault();
      [...all("input[name=q]")].findLast((box) => box.checkVisibility())?.focus();
    }
  });
})();
