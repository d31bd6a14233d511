"""Opens a view of the report, and reads what its figures hold."""
from pathlib import Path
from urllib.parse import quote

from browser_support import BrowserCase


class ReportCase(BrowserCase):
    def open(self, page):
        self.browser.get("about:blank")
        self.browser.get_log("performance")
        self.browser.get(f"{Path('out/report.html').resolve().as_uri()}#{quote(page)}")
        self.wait_for(page.replace("/", " ", 1))

    def plotted(self, figure, layer):
        return self.browser.execute_script("return liveViews.get(arguments[0]).data(arguments[1])", figure, layer)

    def assert_plots(self, figure, layer, expected):
        found = [point["y"] for point in self.plotted(figure, layer)]
        self.assertGreater(len(found), 3)
        self.assert_close(dict(enumerate(found)), dict(enumerate(list(expected)[: len(found)])))
