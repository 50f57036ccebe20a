import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "library/generated", "package", "target", "test-results"] },
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ["library/**/*.ts", "studio/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": "error" },
  },
  // Scripts that run in Node or in a page use its globals, and running them finds a missing one.
  { files: ["**/*.js"], rules: { "no-undef": "off" } },
  { files: ["examples/p5-global/*.js"], languageOptions: { sourceType: "script" } },
);
