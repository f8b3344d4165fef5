// Makes docs/figures/report.png from a grown network. UNGROW names the binary and CHROMIUM the browser.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const GENE = "G1389";
/** How many duplications back the close-up stands. */
const STEPS_BACK = 5;

const folder = mkdtempSync(join(tmpdir(), "ungrow-picture-"));
const ungrow = (...words) => execFileSync(process.env.UNGROW, [...words, "--quiet"], { cwd: folder });
ungrow(..."grow --qmod 0.4 --qcon 0.7 --nodes 3000 -o grown.tsv".split(" "));
writeFileSync(join(folder, "genes.tsv"), readFileSync(join(folder, "grown.tsv"), "utf8").replace(/\b\d+\b/g, "G$&"));
ungrow("report", "genes.tsv", "-o", "report.html");

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu"] });
const page = await browser.newPage({ deviceScaleFactor: 1.5, reducedMotion: "reduce" });

async function stage() {
  await page.evaluate(() => document.activeElement.blur());
  const png = await page.locator("#screen").screenshot();
  return `<img src="data:image/png;base64,${png.toString("base64")}" style="zoom: ${1 / 1.5}">`;
}

await page.setViewportSize({ width: 540, height: 900 });
await page.goto(pathToFileURL(join(folder, "report.html")).href);
await page.addStyleTag({
  content: "#screen { height: 690px } #network { height: 484px } #screen .foot { display: none }",
});
await page.locator("#network[aria-busy=false]").waitFor();
const overview = await stage();

await page.setViewportSize({ width: 820, height: 900 });
await page.fill("#search", GENE);
await page.press("#search", "Enter");
for (let step = 0; step < STEPS_BACK; step++) await page.press("#slider", "ArrowLeft");
const closeUp = await stage();

await page.goto("about:blank");
await page.setContent(
  `<main style="display: inline-flex; gap: 12px; padding: 12px; background: #f5f6f8">${overview}${closeUp}</main>`,
);
await page.locator("main").screenshot({ path: join(import.meta.dirname, "../../docs/figures/report.png") });
await browser.close();
rmSync(folder, { recursive: true });
