import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["artifacts/", "plan/", "samples/client/generated/"] },
  js.configs.recommended,
  { rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["services/**/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["samples/**/*.js"], languageOptions: { globals: globals.node } },
];
