// The page of `msll parse --html`, in headless Chromium. `MSLL` names the binary.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const corpus = fileURLToPath(new URL("../../corpus/", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "msll-page-"));
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * Any error, dialog or request for another file fails the test.
 * @type {(context: import("node:test").TestContext, grammar: string, input: string) => Promise<import("playwright-core").Page>}
 */
async function open(context, grammar, input) {
  writeFileSync(join(folder, "input.txt"), input);
  spawnSync(process.env.MSLL, ["parse", grammar, "input.txt", "--html", "page.html"], { cwd: folder });
  const [page, url] = [await browser.newPage({ viewport: { width: 1300, height: 760 } }), pathToFileURL(join(folder, "page.html")).href];
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("dialog", (dialog) => trouble.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === url || trouble.push(request.url()));
  context.after(() => assert.deepEqual(trouble, []));
  await page.goto(url);
  return page;
}

/** The marked input, the marked part of the rule, and the selected node. @param {import("playwright-core").Page} page */
const selection = (page) =>
  Promise.all(["#input mark", "#rule-text mark", "[aria-selected=true]"].map(async (part) => (await page.locator(part).allTextContents()).join("")));

test("selecting a fork, a stack, a node or a token moves the other panes", async (context) => {
  const page = await open(context, join(corpus, "brace/Brace.g4"), "{ a: 1 };\n{ let b = 2; }\n");
  assert.match(await page.locator(".fork.selected .pruned .fate").textContent(), /^pruned at 1:4 `:`, expected/);
  await page.locator(".fork.selected .pruned text").first().click();
  assert.deepEqual((await selection(page)).slice(0, 2), ["{ a:", "block"]);
  await page.getByRole("treeitem", { name: "NUMBER '1'" }).click();
  assert.deepEqual(await selection(page), ["1", "NUMBER", "NUMBER '1'"]);
  assert.ok(await page.locator("#rule-diagram svg").isVisible());
  await page.locator("#input > div").click({ position: { x: 28, y: 30 } });
  assert.deepEqual((await selection(page))[0], "let");
});

test("50,000 tokens work from the keyboard, with few elements", async (context) => {
  const page = await open(context, join(corpus, "brace/Brace.g4"), "{ a: 1 };\n".repeat(8400) + "let last = 2;");
  const press = async (/** @type {string[]} */ ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowLeft");
  assert.deepEqual(await selection(page), ["last", "NAME", "NAME 'last'"]);
  await press("Tab", "ArrowLeft", "ArrowLeft");
  assert.equal((await selection(page))[0], "let last = 2;");
  assert.equal(await page.locator("[aria-selected=true]").getAttribute("aria-expanded"), "false");
  await press("Tab", "Tab", "Tab", "Home", "ArrowDown");
  assert.match(await page.locator("#fork-number").textContent(), /^fork 2 of/);
  assert.ok((await page.locator("*").count()) < 1000);
});

test("input and grammar stay text", async (context) => {
  const attack = "</script></template><script>alert(1)</script><img src=x onerror=alert(2)><!--";
  writeFileSync(join(folder, "T.g4"), `grammar T; s : (a | b) EOF ; a : '${attack}' X ; b : '${attack}' X ; X : '𝄞' ;`);
  const page = await open(context, "T.g4", `${attack}𝄞`);
  assert.equal(await page.locator("#input").textContent(), `${attack}𝄞`);
  await page.getByRole("treeitem", { name: "a", exact: true }).click();
  assert.ok((await page.locator("#rule-diagram").textContent()).includes("</script></template>"));
  assert.deepEqual(await page.locator("#readings h3").allTextContents(), ["ANTLR takes alternative 1 `a`", "The other is alternative 2 `b`"]);
  await page.getByRole("treeitem", { name: "'𝄞'" }).click();
  assert.equal((await selection(page))[0], "𝄞");
  assert.ok(!readFileSync(join(folder, "page.html"), "utf8").includes("<img"));
});

test("a rejected input shows its errors and its partial tree", async (context) => {
  const page = await open(context, join(corpus, "brace/Brace.g4"), "let a 1;");
  await page.getByRole("button", { name: /unexpected `1`/ }).click();
  assert.equal((await selection(page))[0], "1");
  assert.equal(await page.locator("#rows .fault").textContent(), "<missing '='>");
});
