//! Mends what real tools write, or map_server reads, though our parser would refuse it.

use std::borrow::Cow;

/// Line numbers stay as they are.
pub(super) fn repair(text: &str) -> String {
    let mut repaired = String::with_capacity(text.len() + 1);
    repaired.extend(text.split_inclusive('\n').map(repair_line));
    repaired
}

fn repair_line(line: &str) -> Cow<'_, str> {
    // OpenCV's header, which need not be followed by `---`.
    if line.starts_with("%YAML") {
        return "\n".into();
    }
    // A comment may be indented by tabs.
    let bare = line.trim_start();
    if bare.is_empty() || bare.starts_with('#') {
        return if bare.is_empty() { "\n" } else { bare }.into();
    }
    // Between double quotes, the backslashes of a Windows path would be read as escapes.
    let quoted_image = bare.strip_prefix("image:").and_then(|rest| rest.trim_start().strip_prefix('"'));
    if quoted_image.is_some_and(has_bare_backslash) {
        return line.replace('\\', "/").into();
    }
    if line.contains("\\ud") || line.contains("\\uD") { without_surrogates(line).into() } else { line.into() }
}

/// JSON escapes a character beyond 16 bits as two halves, and YAML as one.
fn without_surrogates(line: &str) -> String {
    let half = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut joined, mut rest) = (String::new(), line);
    while let Some(at) = rest.find('\\') {
        let halves = half(&rest[at..]).zip(rest.get(at + 6..).and_then(half));
        let whole = halves
            .and_then(|(high, low)| char::decode_utf16([high, low]).next()?.ok())
            .filter(|it| it.len_utf16() == 2);
        let kept = if whole.is_some() { at } else { at + 1 + usize::from(rest[at + 1..].starts_with('\\')) };
        joined.extend(rest[..kept].chars().chain(whole));
        rest = &rest[if whole.is_some() { at + 12 } else { kept }..];
    }
    joined + rest
}

/// Whether a backslash starts none of the escapes that a YAML writer puts in a file name.
fn has_bare_backslash(mut quoted: &str) -> bool {
    while let Some((_, rest)) = quoted.split_once('\\') {
        let is_code = |digits: usize| rest.get(1..=digits).is_some_and(|code| u32::from_str_radix(code, 16).is_ok());
        match rest.bytes().next() {
            Some(b'\\' | b'"' | b'/' | b' ' | b'\n') => {}
            Some(b'x') if is_code(2) => {}
            Some(b'u') if is_code(4) => {}
            Some(b'U') if is_code(8) => {}
            _ => return true,
        }
        quoted = &rest[1..];
    }
    false
}
