// On a phone the pages are in a menu that covers the screen. Choosing one closes it.
export default function closeMenuOnChoice() {
  function onClick({ target }) {
    if (!target.closest?.("[data-testid=stSidebarNavLink]")) return;
    setTimeout(() => document.querySelector("[data-testid=stSidebarCollapseButton] button")?.click());
  }

  document.removeEventListener("click", window.sgdcMenuClick, true);
  window.sgdcMenuClick = onClick;
  document.addEventListener("click", onClick, true);
}
