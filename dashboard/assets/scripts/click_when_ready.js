// Presses a button as soon as Streamlit has drawn it.
export default function clickWhenReady({ key, tries = 200 }) {
  const button = document.querySelector(`.st-key-${key} button`);
  if (button) button.click();
  else if (tries) setTimeout(clickWhenReady, 50, { key, tries: tries - 1 });
}
