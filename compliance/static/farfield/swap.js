// Submits a form[data-swap] in the background, and replaces the elements whose ids data-swap lists with those of the
// response. Typed values and the chosen file stay in the form even if the request fails.
(() => {
  const form = document.querySelector("form[data-swap]");
  let request, timer;

  function fail(message) {
    Object.assign(form.querySelector("[data-failure]"), { textContent: message, hidden: false });
  }

  // Replaces the listed elements, and restores scroll position and focus. Returns false if the page lacks any of them.
  function swap(page, focused) {
    const parts = form.dataset.swap.split(" ").map((id) => page.getElementById(id));
    if (parts.includes(null)) return false;
    const { section, page: number } = document.getElementById(parts[0].id).dataset;
    const scrolled = form.querySelector(".tall")?.scrollTop;
    const panes = [...form.querySelectorAll("[data-keeps-scroll]")].map((it) => [it.id, it.scrollLeft, it.scrollTop]);
    for (const part of parts) document.getElementById(part.id).replaceWith(part);
    for (const [id, left, top] of panes) document.getElementById(id)?.scrollTo(left, top);
    if (section !== parts[0].dataset.section) scrollTo(0, 0);
    else if (number === parts[0].dataset.page) form.querySelector(".tall")?.scrollTo(0, scrolled);
    const wanted = parts.map((part) => part.querySelector("[autofocus]")).find(Boolean);
    if (wanted) {
      wanted.focus({ preventScroll: true });
      wanted.scrollIntoView({ block: wanted.matches("section") ? "start" : "center" });
    } else if (!form.contains(document.activeElement)) {
      // The server renames the cells of a new row once it is in the draft. data-keys maps the old names to the new.
      const keys = JSON.parse(parts[0].dataset.keys ?? "{}");
      const name = (focused.name ?? "").replace(/^\w+\.new\d+/, (key) => keys[key] ?? key);
      const same = focused.id ? document.getElementById(focused.id) : name !== "do" && form.elements[name];
      const alert = parts[0].querySelector("[role=alert]:not([hidden])");
      (same?.focus ? same : form.querySelector("[aria-current]"))?.focus({ preventScroll: true });
      alert?.scrollIntoView({ block: "center" });
    }
    return true;
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    request?.abort();
    clearTimeout(timer);
    const body = new FormData(form, event.submitter);
    const focused = document.activeElement;
    const meter = form.querySelector("[data-sending] progress");
    const query = form.method === "get" ? `?${new URLSearchParams(body)}` : "";
    // Take the CSRF token from the cookie, since signing in again in another tab makes the form's token invalid.
    const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
    if (token) body.set("csrfmiddlewaretoken", token);

    const sent = new XMLHttpRequest();
    request = sent;
    sent.open(form.method, location.pathname + query);
    sent.setRequestHeader("X-Requested-With", "XMLHttpRequest");
    sent.responseType = "document";
    sent.upload.addEventListener("progress", ({ loaded, total }) => {
      if (!meter) return;
      if (loaded < total) meter.value = loaded / total;
      else meter.removeAttribute("value");
    });
    sent.addEventListener("load", () => {
      if (sent.status === 204) {
        form.dataset.done = "";
        return location.assign(sent.getResponseHeader("Location"));
      }
      form.inert = form.ariaBusy = null;
      if (sent.response && swap(sent.response, focused)) return query && history.replaceState(null, "", query);
      if (sent.responseURL.includes("/login/"))
        return fail("You are signed out. Sign in from another tab, then try again here.");
      const said = sent.response?.querySelector("main .notice, main p, p")?.textContent.trim();
      fail(`${said || "The server could not do that."} What you entered is still here.`);
    });
    sent.addEventListener("error", () => {
      form.inert = form.ariaBusy = null;
      fail("The server did not answer, or a chosen file has changed. What you entered is still here: try again.");
    });
    form.ariaBusy = "true";
    form.inert = "locks" in form.dataset || "locks" in (event.submitter?.dataset ?? {});
    sent.send(query ? null : body);
  });

  // Controls under [data-live] submit as they are typed in, and those under [data-changes] once they are changed.
  form.addEventListener("input", ({ target }) => {
    if (!target.closest("[data-live]")) return;
    clearTimeout(timer);
    timer = setTimeout(() => form.requestSubmit(), 250);
  });
  form.addEventListener("change", ({ target }) => target.closest("[data-changes]") && form.requestSubmit());

  // A file may be dropped anywhere on the page.
  const chooser = form.querySelector("input[type=file]");
  if (!chooser) return;
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    if (event.dataTransfer.files.length > 1) return fail("Drop one file at a time.");
    chooser.files = event.dataTransfer.files;
    chooser.dispatchEvent(new Event("change", { bubbles: true }));
  });
})();
