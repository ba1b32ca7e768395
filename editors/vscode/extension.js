const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("rcdsl");
  const language = settings.get("language");
  const server = { command: settings.get("command"), args: language === "auto" ? ["lsp"] : ["lsp", "--lang", language] };
  client = new LanguageClient("rcdsl", "rcdsl", server, { documentSelector: [{ language: "rcdsl" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
