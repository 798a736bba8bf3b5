// Escape would clear the table's ticks, which are work. It is kept from the table.
export default function keepTicks() {
  function onKey(event) {
    if (event.key === "Escape" && event.target.closest?.(".st-key-site-table")) event.stopPropagation();
  }

  document.removeEventListener("keydown", window.sgdcTableKey, true);
  window.sgdcTableKey = onKey;
  document.addEventListener("keydown", onKey, true);
}
