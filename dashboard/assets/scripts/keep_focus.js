// When a menu closes, Streamlit drops the keyboard's focus. It goes back to the menu's button.
export default function keepFocus() {
  if (window.sgdcKeepsFocus) return;
  window.sgdcKeepsFocus = true;
  let opener;
  document.addEventListener("focusout", ({ target }) => {
    if (target.matches?.("[data-testid=stMenuButtonButton]")) opener = target;
    if (!target.closest?.("[role=menu]")) return;
    setTimeout(() => document.activeElement === document.body && opener?.focus({ preventScroll: true }), 50);
  });
}
