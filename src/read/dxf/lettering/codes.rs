//! The codes that all text has: `%%` for symbols and rules, and `^` for control characters.

use super::content::{Format, Paragraph, Rule};

pub(super) enum Token {
    Character(char),
    /// Switches a rule on or off.
    Toggle(Rule),
}

/// Takes one character or code from the start of the text.
pub(super) fn next(rest: &mut &str) -> Option<Token> {
    let first = rest.chars().next()?;
    let (token, length) = code(rest.as_bytes()).unwrap_or((Token::Character(first), first.len_utf8()));
    *rest = &rest[length..];
    Some(token)
}

/// With its length. What only looks like the start of a code is plain text.
fn code(bytes: &[u8]) -> Option<(Token, usize)> {
    match *bytes {
        [b'^', b' ', ..] => Some((Token::Character('^'), 2)),
        [b'^', letter @ b'@'..=b'_', ..] => Some((Token::Character((letter - b'@').into()), 2)),
        [b'%', b'%', b'0'..=b'9', ..] => {
            let digits = bytes[2..].iter().take(3).take_while(|byte| byte.is_ascii_digit());
            let number = digits.clone().fold(0, |number, digit| 10 * number + u32::from(digit - b'0'));
            Some((Token::Character(numbered(number)?), 2 + digits.count()))
        }
        [b'%', b'%', letter, ..] => Some((lettered(letter)?, 3)),
        _ => None,
    }
}

fn lettered(letter: u8) -> Option<Token> {
    Some(match letter.to_ascii_lowercase() {
        // Few fonts have the diameter sign itself.
        b'c' => Token::Character('Ø'),
        b'd' => Token::Character('°'),
        b'p' => Token::Character('±'),
        b'%' => Token::Character('%'),
        b'u' => Token::Toggle(Rule::Under),
        b'k' => Token::Toggle(Rule::Through),
        b'o' => Token::Toggle(Rule::Over),
        _ => return None,
    })
}

/// AutoCAD's own fonts have three symbols where Unicode has control characters.
fn numbered(number: u32) -> Option<char> {
    match number {
        127 => Some('°'),
        128 => Some('±'),
        129 => Some('Ø'),
        _ => char::from_u32(number),
    }
}

/// Adds a character, or changes the format. A tab or a line break is a space, and no other control character shows.
pub(super) fn obey(token: Token, format: &mut Format, paragraph: &mut Paragraph) {
    match token {
        Token::Toggle(rule) => format.rules[rule as usize] ^= true,
        Token::Character('\t' | '\n') => paragraph.push(' ', format),
        Token::Character(character) if character.is_control() => {}
        Token::Character(character) => paragraph.push(character, format),
    }
}

/// The content of a TEXT or of an attribute.
pub(super) fn single_line(mut rest: &str, mut format: Format) -> Paragraph {
    let mut paragraph = Paragraph::default();
    while let Some(token) = next(&mut rest) {
        obey(token, &mut format, &mut paragraph);
    }
    paragraph
}
