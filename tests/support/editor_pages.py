"""What a user does with the editor in a browser."""

from pathlib import Path

from tests.support.paths import ROOT
from tests.support.stand_ins import NOISE
from tests.support.wire import hx


def open_editor(page, device, message=None):
    """The device is a bundled one's name, or the folder with another's pages."""
    page.goto((ROOT / "generated" / "docs" / device / "builder.html").as_uri())
    if message:
        page.select_option("#message", message)


def open_file(page, data, name="in.syx"):
    page.set_input_files("#file", {"name": name, "mimeType": "application/octet-stream", "buffer": bytes(data)})
    page.wait_for_function("file.value === ''")


def control(page, path):
    return page.locator(f'[id="field:{path}"]')


def fill_in(page, fields):
    for path, value in fields.items():
        if isinstance(value, bool):
            control(page, path).set_checked(value)
        elif control(page, path).evaluate("control => control.tagName") == "SELECT":
            control(page, path).select_option(label=str(value))
        else:
            control(page, path).fill(str(value))


def shown_bytes(page):
    return page.input_value("#bytes")


def downloaded(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.path().read_bytes()


def patch_names(page):
    return page.locator("#patches li:not(.loose) .title").all_text_contents()


def wait_until(page, condition):
    """The page runs, and calls the stand-in, only while the test waits for it."""
    for _ in range(500):
        if condition():
            return
        page.wait_for_timeout(20)
    raise AssertionError(f"it did not happen; the page says {page.inner_text('#midi')!r}")


class Desk:
    """An editor and a stand-in on one cable, which also carries echoes and other traffic."""

    def __init__(self, page, name, device):
        self.page, self.device, self.sent, self.times = page, device, [], []
        page.expose_function("toDevice", self._answer)
        page.add_init_script(path=Path(__file__).with_name("web_midi.js"))
        open_editor(page, name)
        page.click("#connect")
        page.wait_for_selector("#midi-controls")

    def press(self, button):
        """Gives what the page then says."""
        self.page.click(button)
        wait_until(self.page, lambda: not self.page.inner_text("#midi-status").endswith("…"))
        return self.page.inner_text("#midi-status")

    def from_device(self, data):
        self.page.evaluate("data => fromDevice(data)", list(data))

    def common_bytes(self):
        """The program, once the page and the edit buffer hold the same one and the cable is quiet."""

        def is_settled():
            count = len(self.sent)
            self.page.wait_for_timeout(250)
            return count == len(self.sent) and self.device.shown_in(hx(shown_bytes(self.page))) == self.device.buffer

        for _ in range(40):
            if is_settled():
                break
        assert self.device.shown_in(hx(shown_bytes(self.page))) == self.device.buffer
        return bytes(self.device.buffer)

    def _answer(self, data, time):
        self.sent.append(bytes(data))
        self.times.append(time)
        self.device.idle = 1
        return [list(reply) for reply in (*NOISE, bytes(data), *self.device.answer(bytes(data)))]
