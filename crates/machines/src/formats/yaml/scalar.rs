//! Plain scalars as js-yaml 3.6 resolves them, and as JavaScript then prints them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScalarKind {
    Null,
    NumberOrBoolean,
    Text,
    /// The key `<<`.
    Merge,
}

pub(super) fn resolve(written: &str) -> (ScalarKind, String) {
    match written {
        "" | "~" | "null" | "Null" | "NULL" => (ScalarKind::Null, "null".to_owned()),
        "true" | "True" | "TRUE" | "false" | "False" | "FALSE" => {
            (ScalarKind::NumberOrBoolean, written.to_lowercase())
        }
        "<<" => (ScalarKind::Merge, written.to_owned()),
        _ => match number(written) {
            Some(number) => (ScalarKind::NumberOrBoolean, printed(number)),
            None => (ScalarKind::Text, written.to_owned()),
        },
    }
}

fn number(written: &str) -> Option<f64> {
    let unsigned = written.strip_prefix(['+', '-']).unwrap_or(written);
    let is_signed = unsigned.len() < written.len();
    let magnitude = match unsigned {
        ".inf" | ".Inf" | ".INF" => f64::INFINITY,
        _ if is_signed && unsigned.starts_with('.') => return None,
        ".nan" | ".NaN" | ".NAN" => f64::NAN,
        _ => match unsigned.split_once('.') {
            Some((whole, fraction)) => float(whole, fraction)?,
            None => integer(unsigned)?,
        },
    };
    Some(if written.starts_with('-') { -magnitude } else { magnitude })
}

fn integer(text: &str) -> Option<f64> {
    for (prefix, radix) in [("0b", 2), ("0x", 16), ("0", 8)] {
        if let Some(digits) = text.strip_prefix(prefix).filter(|_| text != "0") {
            return in_radix(digits, radix);
        }
    }
    let decimal = sexagesimal(text)?;
    // Underscores are dropped before the radix is chosen, so `_010` is octal.
    match text.trim_start_matches('_') {
        octal if octal.starts_with('0') => in_radix(octal.split(['8', '9', ':']).next()?, 8),
        _ => Some(decimal),
    }
}

fn in_radix(text: &str, radix: u32) -> Option<f64> {
    let digits = text.replace('_', "");
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return None;
    }
    match radix {
        10 => digits.parse().ok(),
        _ => u128::from_str_radix(&digits, radix).ok().map(|value| value as f64),
    }
}

/// A decimal number, and after each colon a place in base 60.
fn sexagesimal(text: &str) -> Option<f64> {
    let mut places = text.split(':');
    let first = in_radix(places.next()?, 10)?;
    places.try_fold(first, |sum, place| {
        let value = in_radix(place, 10)?;
        (value < 60.0 && place.len() <= 2 && !place.contains('_')).then_some(sum * 60.0 + value)
    })
}

fn float(whole: &str, rest: &str) -> Option<f64> {
    let end = rest.find(|it: char| !it.is_ascii_digit() && it != '_').unwrap_or(rest.len());
    let (fraction, exponent) = rest.split_at(end);
    let has_signed_exponent =
        exponent.strip_prefix(['e', 'E']).is_some_and(|it| it.starts_with(['+', '-']));
    let is_exponent_allowed = has_signed_exponent && !whole.contains(':');
    if whole.starts_with('_') || !(exponent.is_empty() || is_exponent_allowed) {
        return None;
    }
    let whole = if whole.is_empty() && !fraction.is_empty() {
        String::new()
    } else {
        sexagesimal(whole)?.to_string()
    };
    let fraction = fraction.replace('_', "");
    let value = format!("0{whole}.{fraction}{exponent}").parse().ok()?;
    Some(if whole.is_empty() && fraction.is_empty() { f64::NAN } else { value })
}

fn printed(number: f64) -> String {
    if number == 0.0 {
        "0".to_owned()
    } else if number.is_infinite() {
        number.to_string().replace("inf", "Infinity")
    } else if number.abs() >= 1e21 {
        format!("{number:e}").replace('e', "e+")
    } else if number.abs() < 1e-6 {
        format!("{number:e}")
    } else {
        number.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::resolve;

    #[test]
    fn a_scalar_prints_as_it_does_in_javascript() {
        let changed = "01=1 010=8 0x1F=31 0b11=3 +1=1 -0=0 1_0=10 _1=1 _010=8 1:30=90 1.=1 1.50=1.5 \
                       .5=0.5 1.0e+3=1000 1.e+21=1e+21 1.e-7=1e-7 1:1.5=61.5 -.inf=-Infinity \
                       .NaN=NaN True=true FALSE=false ~=null Null=null";
        for (written, printed) in changed.split(' ').filter_map(|it| it.split_once('=')) {
            assert_eq!(resolve(written).1, printed, "{written}");
        }
        for kept in "08 0o7 0x 0_ _ . - + 1e3 1.0e3 -.5 1:60 yes No on y tRUE 1.2.3".split(' ') {
            assert_eq!(resolve(kept).1, kept);
        }
    }
}
