import datetime as dt
import io

from PIL import Image, ImageColor
from playwright.sync_api import expect

from sgdc_core.words import palette

STAND_INS = """window.written = [];
const {fillText} = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.fillText = function (...all) { written.push(all[0]); fillText.apply(this, all) };
window.shared = [];
navigator.canShare = ({files}) => files.every(file => file instanceof File);
navigator.share = async ({files: [file], text}) => {
    const bytes = window.refusal ? [] : [...new Uint8Array(await file.arrayBuffer())];
    shared.push({name: file.name, type: file.type, text, bytes});
    if (window.refusal) throw new DOMException("", refusal);
};"""


def test_on_a_phone_the_verdict_comes_first_and_is_shared_or_else_saved(visit):
    phone = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "locale": "pt-BR"}
    user = visit("?lat=-1.4554&lon=-48.4898&availability_pct=99.6", before=STAND_INS, **phone)
    page = user.page
    button = page.get_by_role("button", name="Compartilhar")
    expect(user.verdict).to_be_in_viewport(ratio=1)
    expect(button).to_be_in_viewport(ratio=1)
    tops = [part.bounding_box()["y"] for part in (user.verdict, page.locator("iframe"), user.figures.first)]
    assert tops == sorted(tops)

    downloads = []
    page.on("download", lambda download: downloads.append(download))
    expect(user.map.locator("#map_div")).to_have_attribute("data-drawn", "")
    button.tap()
    page.wait_for_function("shared.length === 1")
    sent = page.evaluate("shared[0]")
    assert sent["name"].startswith("sgdc-belem-pa-") and sent["type"] == "image/png"
    assert not sent["text"]  # with one, some apps drop the file
    picture = Image.open(io.BytesIO(bytes(sent["bytes"]))).convert("RGB")
    assert picture.height > picture.width == 1080
    edge = {picture.getpixel((4, y)) for y in range(picture.height)}
    assert ImageColor.getrgb(palette.OUTCOMES["below_target"]) in edge
    written = " ".join(user.map.evaluate("written"))
    today = f"{dt.date.today():%d/%m/%Y}"
    for words in ("Belém, PA", "Há cobertura", "SGDC-1", "99,6%", today, "são um modelo", "GeoNames"):
        assert words in written

    page.evaluate("window.refusal = 'AbortError'")  # the user closes the sheet, and wants no file
    button.tap()
    page.wait_for_function("shared.length === 2")
    for setting in ("window.refusal = 'NotAllowedError'", "navigator.canShare = undefined"):
        page.evaluate(setting)
        assert Image.open(io.BytesIO(user.download("Compartilhar"))).size == picture.size
        assert user.file_name == sent["name"]
    assert (len(downloads), page.evaluate("shared.length")) == (2, 3)

    user.search("-30, -30")
    user.map.wait_for_function("map.getCenter().distanceTo([-30, -30]) < 5000")
    user.download("Compartilhar")
    assert user.file_name.startswith("sgdc-no-mar-30-0000-s")
