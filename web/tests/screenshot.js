// Saves a picture of the app, with an example planned, at the path that is named.
import { launch, openPage, planned } from "./browser.js";

async function main() {
  const browser = await launch();
  const page = await openPage(browser, { viewport: { width: 1240, height: 800 } });
  await page.selectOption("#fastener", "pins");
  await planned(page, () => page.click("[data-example=hollow-shaft]"));
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1000);
  const { y, height } = await page.locator("#options").boundingBox();
  await page.screenshot({
    path: process.argv[2],
    fullPage: true,
    clip: { x: 0, y: 0, width: 1240, height: y + height + 4 },
  });
  await browser.close();
}

main();
