document.addEventListener("click", ({ target }) => {
    const control = target instanceof Element ? target.closest("[data-do]") : null;
    if (control) {
        actions[control.getAttribute("data-do") ?? ""](control.getAttribute("data-name") ?? "");
        refresh();
    }
});

document.addEventListener("keydown", event => {
    if (event.key === "Escape" && !drainDialog.open) {
        chosen.row = null;
        refresh();
    } else if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
        event.preventDefault();
        byId("search").focus();
    }
});

document.addEventListener("input", refresh);
document.addEventListener("visibilitychange", refresh);
setInterval(pollFeeds, 250);
showTheme(localStorage.getItem(THEME_KEY) ?? "");
signIn();
