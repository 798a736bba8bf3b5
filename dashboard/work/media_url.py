"""Large data that the browser fetches once, in place of being sent it with every run."""

from streamlit import runtime


def media_url(content: bytes, purpose: str) -> str:
    """An address for the content, under the app's root.

    Streamlit keeps the file for as long as each run asks for it again.
    """
    media_files = runtime.get_instance().media_file_mgr
    url = media_files.add(content, "application/octet-stream", purpose)
    return url.lstrip("/")
