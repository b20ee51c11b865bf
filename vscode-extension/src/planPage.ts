// A plan's page is self-contained and needs no script, so the panel allows it nothing but its own styles.
const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`;

/** The page that `crop` wrote, made fit for a webview. */
export function confined(page: string): string {
  return page.replace(/^(\s*<!doctype[^>]*>)?(\s*<html[^>]*>)?(\s*<head[^>]*>)?/i, (opening) => opening + policy);
}
