//! Warnings and errors in the page's words, which name no flag, and with their cures as data.
//!
//! A message is its fault, and then after semicolons what to do. Advice that names a flag becomes a cure. A flag in
//! the fault itself gives way to plain words.

use serde::Serialize;

use crate::base::error::{Advice, Error, Place, Warning, WarningKind};
use crate::options::{Flag, FlagKind, Preset, Settings};

/// Any other flag is called "the … setting". One with its value comes before the same without.
const WORDS: [(&str, &str); 9] = [
    ("--trace centre", "tracing centre lines"),
    ("--text centre", "single-line text"),
    ("--curve hobby", "Hobby's curve"),
    ("--hatch", "hatching"),
    ("--kerf", "the kerf"),
    ("--tolerance", "the tolerance"),
    ("--region", "the crop"),
    ("--paper", "the whole-sheet setting"),
    ("--margin", "the margin"),
];

/// How advice about a font starts.
const INSTALL: &str = "install ";

/// How advice starts that names no flag, with the flag that does the same as the page's control for it.
const CONTROLS: [(&str, &str); 2] = [(INSTALL, "font"), ("delete ", "edits")];

#[derive(Debug, PartialEq, Serialize)]
pub struct Remark {
    /// `error`, `warning` or `hint`.
    pub level: &'static str,
    pub text: String,
    /// The likeliest first.
    pub cures: Vec<Cure>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Cure {
    /// A flag's name, which may start with `no-`.
    pub option: String,
    /// `true` for a switch, and `None` if only the user can say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<serde_json::Value>,
}

impl From<&Warning> for Remark {
    fn from(warning: &Warning) -> Self {
        let level = if warning.kind() == WarningKind::Hint { "hint" } else { "warning" };
        let mut remark = Self::new(level, warning.message(), warning.place());
        // The text may give a value that the advice does not.
        let cure = |advice: &Advice| {
            let value = advice.value.clone().map(Into::into);
            let named = remark.cures.iter().find(|cure| cure.option == advice.option);
            Cure {
                option: advice.option.to_owned(),
                value: value.or(named.and_then(|cure| cure.value.clone())),
            }
        };
        if !warning.advice().is_empty() {
            remark.cures = warning.advice().iter().map(cure).collect();
        }
        remark
    }
}

impl From<&Error> for Remark {
    fn from(error: &Error) -> Self {
        Self::new("error", error.message(), error.place())
    }
}

impl Remark {
    fn new(level: &'static str, message: &str, place: Option<&Place>) -> Self {
        let clauses = clauses(message);
        let mut kept = vec![fault_in_words(clauses[0])];
        kept.extend(clauses[1..].iter().filter_map(|clause| without_flags(clause)));
        let text = kept.join("; ");
        let mut letters = text.chars();
        let text: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let place = place.map_or(String::new(), |place| format!(" ({place})"));
        let cures = clauses[1..].iter().flat_map(|clause| flags(clause).map(|at| cure(&clause[at..])));
        let controls =
            CONTROLS.iter().filter(|(start, _)| clauses[1..].iter().any(|clause| clause.starts_with(start)));
        let controls = controls.map(|&(_, option)| Cure { option: option.to_owned(), value: None });
        Self { level, text: format!("{text}{place}."), cures: cures.flatten().chain(controls).collect() }
    }
}

/// The offsets in a text that are outside its quotation marks, between which users' own words stand.
fn unquoted(text: &str) -> impl Iterator<Item = usize> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    text.char_indices().filter_map(move |(at, letter)| {
        is_quoted ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        (!is_quoted).then_some(at)
    })
}

/// Never none.
fn clauses(message: &str) -> Vec<&str> {
    let (mut clauses, mut start) = (Vec::new(), 0);
    for end in unquoted(message).filter(|&at| message[at..].starts_with("; ")) {
        clauses.push(&message[start..end]);
        start = end + 2;
    }
    clauses.push(&message[start..]);
    clauses
}

/// Where each flag starts.
fn flags(text: &str) -> impl Iterator<Item = usize> {
    unquoted(text).filter(|&at| {
        (at == 0 || text[..at].ends_with(' '))
            && text[at..]
                .strip_prefix("--")
                .is_some_and(|name| name.starts_with(|c: char| c.is_ascii_lowercase()))
    })
}

/// The name of the flag that a text starts with, and what follows it.
fn split_flag(text: &str) -> (&str, &str) {
    let text = &text[2..];
    text.split_at(
        text.find(|letter: char| !letter.is_ascii_lowercase() && letter != '-').unwrap_or(text.len()),
    )
}

fn fault_in_words(fault: &str) -> String {
    let Some(at) = flags(fault).next() else { return fault.to_owned() };
    let (before, rest) = fault.split_at(at);
    if let Some(gist) = before.strip_suffix(": ") {
        return gist.to_owned();
    }
    let (name, after) = split_flag(rest);
    match WORDS.iter().find_map(|(flag, words)| Some((words, rest.strip_prefix(flag)?))) {
        Some((words, after)) => format!("{before}{words}{}", fault_in_words(after)),
        None => format!("{before}the {name} setting{}", fault_in_words(after)),
    }
}

/// What a clause of advice says before it comes to a flag, if anything.
fn without_flags(clause: &str) -> Option<String> {
    let Some(at) = flags(clause).next() else {
        // The page sees only the fonts that it is given, and has no place to type a profile's keys.
        return (!clause.contains(" = ")).then(|| clause.replacen(INSTALL, "add ", 1));
    };
    // The page has a switch for each layer and colour.
    if let Some((start, what)) =
        clause[..at].strip_suffix(" in ").and_then(|before| before.rsplit_once("name "))
        && split_flag(&clause[at..]).0 == "skip"
    {
        return Some(format!("{start}switch {what} off"));
    }
    let end = [", and ", ", or "].iter().filter_map(|link| clause[..at].rfind(link)).max()?;
    Some(clause[..end].to_owned())
}

/// The cure that a text starts with; `None` for a flag of the command alone, such as `--preview`.
fn cure(text: &str) -> Option<Cure> {
    let (name, after) = split_flag(text);
    let kind = Flag::named(name).ok()?.kind();
    let word = after
        .strip_prefix(' ')
        .and_then(|rest| rest.split(' ').next())
        .map(|word| word.trim_end_matches(','));
    // Free text would take the sentence's next word for a value.
    let is_value = |word: &&str| {
        (kind != FlagKind::Text
            || word.starts_with(|letter: char| letter.is_ascii_digit())
            || name == "columns" && word.contains(','))
            && Settings::new(Preset::Smooth).set(name, *word).is_ok()
    };
    let value = match kind {
        FlagKind::Switch | FlagKind::SwitchOrLength => Some(true.into()),
        _ => word.filter(is_value).map(Into::into),
    };
    Some(Cure { option: name.to_owned(), value })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(message: &str) -> (String, String) {
        let Remark { text, cures, .. } = Remark::new("warning", message, None);
        (text, serde_json::to_string(&cures).unwrap().replace('"', ""))
    }

    #[test]
    fn advice_becomes_cures_and_faults_get_plain_words() {
        let cases = [
            (
                "a line is one point or two; give --decimal comma or --decimal point",
                "A line is one point or two.",
                "[{option:decimal,value:comma},{option:decimal,value:point}]",
            ),
            ("line is cut off; --no-crop keeps it", "Line is cut off.", "[{option:no-crop,value:true}]"),
            ("no font was found; install one", "No font was found; add one.", "[{option:font}]"),
            ("it is small; --fit puts it on one, see --preview", "It is small.", "[{option:fit}]"),
            ("--hatch drew no lines; give it a fill", "Hatching drew no lines; give it a fill.", "[]"),
            ("there is nothing to draw: --only or --skip took all", "There is nothing to draw.", "[]"),
            (
                "cut twice; delete one, or name its layer in --skip",
                "Cut twice; delete one, or switch its layer off.",
                "[{option:skip},{option:edits}]",
            ),
            (
                "it is damaged; export it again, or check with --preview",
                "It is damaged; export it again.",
                "[]",
            ),
            (r#"layer "a; --fit \" --b" is odd"#, r#"Layer "a; --fit \" --b" is odd."#, "[]"),
        ];
        for (message, text, cures) in cases {
            assert_eq!(plain(message), (text.to_owned(), cures.to_owned()));
        }
    }
}
