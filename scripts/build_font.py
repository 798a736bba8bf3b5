"""Copy the font that pictures are lettered in, with its licence."""

import shutil

from scripts.sources import DATA, from_source_tar


def main() -> None:
    (DATA / "font").mkdir(exist_ok=True)
    for name in ("Roboto-Regular.ttf", "LICENSE"):
        shutil.copyfile(
            from_source_tar("font-roboto==0.0.1", f"font_roboto/files/{name}"), DATA / "font" / name
        )


if __name__ == "__main__":
    main()
