import js from "@eslint/js";
import globals from "globals";

// The page joins its scripts into one, so they share names through /* global */ and /* exported */ comments.
export default [
  js.configs.recommended,
  {
    languageOptions: { sourceType: "script", globals: globals.browser },
    rules: { eqeqeq: "error", "max-len": ["error", 120], "no-var": "error", "prefer-const": "error" },
  },
];
