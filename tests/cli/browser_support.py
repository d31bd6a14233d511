"""What the tests of pages share: headless Chromium, and the check that a page is offline and free of errors."""
import json
import os
import shutil
import tempfile
import unittest

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import WebDriverWait

from support import Case


@unittest.skipUnless(shutil.which("chromium") and shutil.which("chromedriver"), "there is no Chromium with its driver")
class BrowserCase(Case):
    page = "report.html"  # the only file that the browser may ask for

    @classmethod
    def setUpClass(cls):
        profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(profile.cleanup)
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in (
            "headless",
            "disable-gpu",
            "disable-quic",
            "no-first-run",
            "disable-background-networking",
            "disable-component-update",
            "disable-sync",
            "disable-dev-shm-usage",
            "window-size=1400,1000",
            f"user-data-dir={profile.name}",
            *(["no-sandbox"] if os.geteuid() == 0 else []),
        ):
            options.add_argument(f"--{flag}")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def wait_for(self, drawn):
        WebDriverWait(self.browser, 120, 0.02).until(
            lambda browser: browser.execute_script("return document.body.dataset.drawn") == drawn
        )

    def settle(self):
        """Until what an input has set off is drawn."""
        self.browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def tearDown(self):
        self.assertEqual([entry for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE"], [])
        events = [json.loads(entry["message"])["message"] for entry in self.browser.get_log("performance")]
        urls = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
        self.assertEqual([url for url in urls if self.page not in url and not url.startswith(("data:", "blob:"))], [])

    def find(self, selector):
        return self.browser.find_element("css selector", selector)
