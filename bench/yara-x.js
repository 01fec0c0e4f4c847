// YARA-X's side of the yara-x row. It answers as FolderScan.java does, with the files in memory.
// usage: node yara-x.js MODULE VARIABLE,... RULE_FILE...
const fs = require("fs");
const path = require("path");
const readline = require("readline");

const [binding, variables, ...ruleFiles] = process.argv.slice(2);
const yaraX = require(binding);
const options = {
  defineVariables: Object.fromEntries(variables.split(",").map((name) => [name, ""])),
  // Accepts the regular expressions that yara accepts.
  relaxedReSyntax: true,
};

const accepted = [];
for (const file of ruleFiles) {
  const source = fs.readFileSync(file, "utf8");
  if (yaraX.validate(source, options).errors.length > 0) {
    console.log(`refused ${file}`);
  } else {
    accepted.push({ source, namespace: `n${accepted.length}` });
  }
}
const rules = yaraX.compile("", options);
rules.addRuleSources(accepted);
console.log("done");

function filesIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    return entry.isDirectory() ? filesIn(file) : entry.isFile() ? [file] : [];
  });
}

readline.createInterface({ input: process.stdin }).on("line", (folder) => {
  let nanoseconds = 0n;
  for (const file of filesIn(folder)) {
    const content = fs.readFileSync(file);
    const start = process.hrtime.bigint();
    const matches = rules.scan(content);
    nanoseconds += process.hrtime.bigint() - start;
    for (const match of matches) {
      console.log(`hit YARA.${match.ruleIdentifier} ${file}`);
    }
  }
  console.log(`done ${Number(nanoseconds) / 1e9}`);
});
