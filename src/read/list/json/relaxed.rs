//! JSON as people and programs print it: comments, trailing commas, single quotes and bare keys.

/// The same in strict JSON, on the same lines.
#[inline(never)]
pub(super) fn strict(text: &str) -> String {
    let mut json = String::with_capacity(text.len());
    // Where the last comma is, while only blanks have followed it.
    let mut comma = None;
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        if let Some(length) = comment_length(rest) {
            json.extend(rest[..length].chars().filter(|&c| c == '\n'));
            rest = &rest[length..];
            continue;
        }
        let length = match first {
            '"' | '\'' => string_length(rest, first),
            _ => rest.find(|c: char| !(c.is_alphanumeric() || c == '_')).unwrap_or(rest.len()),
        };
        let (token, after) = rest.split_at(length.max(first.len_utf8()));
        let is_key = first.is_alphabetic() && after.trim_start().starts_with(':');
        if let (']' | '}', Some(at)) = (first, comma) {
            json.replace_range(at..=at, " ");
        }
        if !first.is_whitespace() {
            comma = (first == ',').then_some(json.len());
        }
        match token.strip_prefix('\'').and_then(|token| token.strip_suffix('\'')) {
            Some(inside) => json.extend(["\"", &inside.replace("\\'", "'").replace('"', "\\\""), "\""]),
            None if is_key => json.extend(["\"", token, "\""]),
            None => json.push_str(match token {
                "True" => "true",
                "False" => "false",
                "None" => "null",
                _ => token,
            }),
        }
        rest = after;
    }
    json
}

fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("/*") {
        return Some(text.find("*/").map_or(text.len(), |end| end + 2));
    }
    (text.starts_with("//") || text.starts_with('#')).then(|| text.find('\n').unwrap_or(text.len()))
}

/// With both quotes.
fn string_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if character == quote && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
}
