// Streamlit declares every page to be in English, which misleads screen readers and translators.
export default function declareLanguage({ lang }) {
  document.documentElement.lang = lang === "pt" ? "pt-BR" : lang;
}
