import assert from "node:assert/strict";
import { test } from "node:test";
import { confined } from "../src/planPage";

test("the policy comes before anything that a page could load", () => {
  assert.match(confined('<!DOCTYPE html>\n<html lang="en">\n<head><title>$&</title>'), /<head><meta [^>]*default-src 'none'[^>]*><title>\$&<\/title>$/);
  assert.match(confined("<p>No head</p>"), /^<meta [^>]*default-src 'none'[^>]*><p>/);
});
