// Brings a container into sight, once its content has had a moment to take its height.
export default function scrollTo({ key, block = "nearest" }) {
  setTimeout(
    () => document.querySelector(`.st-key-${key}`)?.scrollIntoView({ behavior: "smooth", block }),
    300,
  );
}
