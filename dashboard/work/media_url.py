"""Large data that the browser fetches once, in place of being sent it with every run."""

from streamlit import runtime


def media_url(content: bytes, purpose: str) -> str:
    """An address under the app's root. Streamlit keeps the file for as long as each run asks for it again."""
    return runtime.get_instance().media_file_mgr.add(content, "application/octet-stream", purpose).lstrip("/")
