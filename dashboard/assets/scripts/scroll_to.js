// Brings a container into sight, once its content has had a moment to take its height.
export default function scrollTo({ key, block = "nearest" }) {
  const behavior = matchMedia("(prefers-reduced-motion: reduce)").matches ? "instant" : "smooth";
  const { dataset } = document.documentElement;
  dataset.willScroll = key;
  setTimeout(() => {
    document.querySelector(`.st-key-${key}`)?.scrollIntoView({ behavior, block });
    delete dataset.willScroll;
  }, 300);
}
