// Builds dist/: for each page its markup inside the frame, one script and one stylesheet.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { Buffer } from "node:buffer";
import { build } from "esbuild";

const TITLES = {
  home: "Start",
  lens: "SkyLens",
  ranges: "Data ranges",
  query: "Progressive query",
  figures: "Figures",
  missing: "No such page",
};

// embed.rs has the same list and the same fingerprint, to tell whether dist/ is up to date.
const SOURCES = ["package.json", "package-lock.json", "build.mjs", "src"];

/** The sum of the FNV-1a hashes of each file's name and content. */
function fingerprint(paths) {
  const ofPath = (path) =>
    statSync(path).isDirectory()
      ? fingerprint(readdirSync(path).map((name) => `${path}/${name}`))
      : Buffer.concat([Buffer.from(path), readFileSync(path)]).reduce(
          (hash, byte) => Math.imul(hash ^ byte, 0x01000193),
          0x811c9dc5,
        );
  return paths.reduce((sum, path) => (sum + ofPath(path)) >>> 0, 0);
}

/** The licences of the libraries and the font that went into the bundles. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.slice("node_modules/".length)}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`),
  );
  return notices.join("\n\n");
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
const { metafile } = await build({
  entryPoints: Object.keys(TITLES).map((page) => ({ in: `src/${page}/main.ts`, out: page })),
  outdir: "dist",
  bundle: true,
  minify: true,
  metafile: true,
  format: "esm",
  target: "es2022",
  tsconfigRaw: {},
  loader: { ".woff2": "file" },
  assetNames: "[name]",
  logLevel: "warning",
});

const frame = readFileSync("src/common/frame.html", "utf8");
for (const [page, title] of Object.entries(TITLES)) {
  const parts = { page, title, content: readFileSync(`src/${page}/page.html`, "utf8") };
  const markup = frame.replace(`data-page="${page}"`, `$& aria-current="page"`);
  writeFileSync(
    `dist/${page}.html`,
    markup.replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]),
  );
}
writeFileSync("dist/icon.svg", readFileSync("src/common/icon.svg"));
writeFileSync("dist/licences.txt", licences(Object.values(metafile.outputs).flatMap((out) => Object.keys(out.inputs))));
writeFileSync("dist/fingerprint.txt", String(fingerprint(SOURCES)));
// The copy that cargo builds has no stamp.
if (existsSync("built.stamp")) utimesSync("built.stamp", new Date(), new Date());
