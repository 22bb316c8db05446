const THEME_KEY = "swan-theme";

view("account", () => [], () => (chosen.session?.isSignedIn
    ? [html("span", {}, html("b", {}, chosen.session.name), `, ${chosen.session.role}`), button("signOut", "", {}, "Sign out")]
    : []));

/** Goes by the token of this tab, if it has one. A server without tokens admits it all the same. */
async function signIn() {
    const hadToken = sessionStorage.getItem(TOKEN_KEY) !== null;
    const answer = await call("session");
    if (typeof answer === "string") {
        showSession(JSON.parse(answer), "");
    } else if (answer.status === 401 || answer.status === 403) {
        signOut(hadToken || answer.status === 403 ? answer.message : "");
    } else {
        showSession(null, `${answer.message} Trying again…`);
        setTimeout(() => chosen.session ?? signIn(), 2000);
    }
}

/** @param {string} reason */
function signOut(reason) {
    sessionStorage.removeItem(TOKEN_KEY);
    showSession(null, reason);
}

/**
 * Nothing that one user was shown stays for the next.
 * @param {Session | null} session
 * @param {string} fault
 */
function showSession(session, fault) {
    Object.assign(chosen, { session, row: null, filter: null, fault: null });
    Object.values(feeds).forEach(feed => feed.forget());
    drainDialog.close();
    drainDialog.replaceChildren();
    byId("sign-in-fault").textContent = fault;
    [byId("sign-in").hidden, byId("main").hidden] = [session !== null, session === null];
    byId("token").focus();
    refresh();
}

/** @param {string} theme Empty for the system's. */
function showTheme(theme) {
    /** @type {HTMLSelectElement} */ (byId("theme")).value = theme;
    document.documentElement.dataset.theme = theme;
    localStorage.setItem(THEME_KEY, theme);
}

actions.signOut = () => signOut("");

byId("sign-in").addEventListener("submit", event => {
    event.preventDefault();
    sessionStorage.setItem(TOKEN_KEY, field("token"));
    /** @type {HTMLFormElement} */ (event.target).reset();
    signIn();
});

byId("theme").addEventListener("change", () => showTheme(field("theme")));
