// Takes over a place's Share button. The map's frame paints the picture: see map/assets/place_picture.js.
// A browser shares only straight after a click, so the server is not asked.
export default function sendPlaceOnClick() {
  function onClick(event) {
    if (!event.target.closest?.(".st-key-send button")) return;
    event.stopPropagation();
    document
      .querySelector(".st-key-frame-coverage iframe")
      ?.contentWindow.dispatchEvent(new Event("sendplace"));
  }

  document.removeEventListener("click", window.sgdcSendClick, true);
  window.sgdcSendClick = onClick;
  document.addEventListener("click", onClick, true);
}
