//! The numeric part of a quantity, with the decimal marks and digit groups that people use.

/// A number as written, kept in decimal so that a unit's power of ten adds no rounding.
#[derive(Debug, PartialEq)]
pub(super) struct Decimal {
    mantissa: String,
    exponent: i32,
}

impl Decimal {
    /// The number times `10^power`, correctly rounded.
    pub(super) fn scaled(&self, power: i32) -> f64 {
        let digits = self.mantissa.trim_start_matches(['-', '0']);
        let zero = if digits.starts_with(|c: char| c.is_ascii_digit()) { "" } else { "0" };
        let size = from_json(&format!("{zero}{digits}e{}", self.exponent + power));
        size.unwrap_or(f64::INFINITY) * if self.mantissa.starts_with('-') { -1.0 } else { 1.0 }
    }
}

/// The nearest number to one in JSON's form, unless it is too large. The standard library's parser
/// would add a table of 11 kB to a first visit, which has this one already.
pub(super) fn from_json(number: &str) -> Option<f64> {
    serde_json::from_str(number).ok()
}

#[derive(Debug, PartialEq)]
pub(super) enum NumberError {
    Missing,
    Malformed,
    /// A comma before three digits: the reading as thousands, then as decimals.
    Ambiguous(String, String),
}

fn is_group_mark(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\'' | '’' | '_')
}

/// Splits `text` into its leading number and the rest.
///
/// In a number that `counts` things, a comma before three digits marks thousands, and `2.000` is
/// as likely two thousand as two.
pub(super) fn split(text: &str, counts: bool) -> Result<(Decimal, &str), NumberError> {
    let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    let sign = if text.starts_with(['-', '−']) { "-" } else { "" };
    let end = unsigned
        .find(|c: char| !(c.is_ascii_digit() || c == '.' || c == ',' || is_group_mark(c)))
        .unwrap_or(unsigned.len());
    let digits = unsigned[..end].trim_end();
    if !digits.contains(|c: char| c.is_ascii_digit()) {
        return Err(NumberError::Missing);
    }
    let (exponent, rest) = split_exponent(&unsigned[digits.len()..]);
    // A prefix, as in `1,200k`, makes decimals likely again.
    let counts = counts && exponent == 0 && rest.trim().len() != 1;
    let mantissa = format!("{sign}{}", without_marks(digits.trim_start(), counts)?);
    Ok((Decimal { mantissa, exponent }, rest.trim()))
}

fn split_exponent(text: &str) -> (i32, &str) {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return (0, text) };
    let unsigned = signed.strip_prefix(['-', '−', '+']).unwrap_or(signed);
    let end = unsigned.find(|c: char| !c.is_ascii_digit()).unwrap_or(unsigned.len());
    if end == 0 {
        return (0, text);
    }
    let size = unsigned[..end].parse::<i32>().unwrap_or(i32::MAX).min(10_000);
    (if signed.starts_with(['-', '−']) { -size } else { size }, &unsigned[end..])
}

/// Rewrites digits with a full stop as the only mark.
fn without_marks(digits: &str, counts: bool) -> Result<String, NumberError> {
    // The last full stop or comma is the decimal mark, unless the same mark also comes earlier.
    let decimal = digits.rfind(['.', ',']).filter(|&at| !digits[..at].contains(&digits[at..=at]));
    let (whole, fraction) = decimal.map_or((digits, ""), |at| (&digits[..at], &digits[at + 1..]));
    let groups: Vec<&str> = whole.split(|c: char| !c.is_ascii_digit()).collect();
    let leads_thousands = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
    let grouped = leads_thousands && groups[1..].iter().all(|group| group.len() == 3);
    let mixed_marks = whole.contains('.') && whole.contains(',');
    if (groups.len() > 1 && !grouped) || mixed_marks || fraction.contains(is_group_mark) {
        return Err(NumberError::Malformed);
    }
    let comma = decimal.is_some_and(|at| digits[at..].starts_with(','));
    let may_be_thousands = groups.len() == 1 && leads_thousands && fraction.len() == 3;
    if may_be_thousands && comma && counts {
        return Ok(format!("{whole}{fraction}"));
    }
    if may_be_thousands && (comma || counts && fraction == "000") {
        let decimals = format!("{whole}.{fraction}");
        let decimals = decimals.trim_end_matches('0').trim_end_matches('.');
        return Err(NumberError::Ambiguous(format!("{whole}{fraction}"), decimals.to_owned()));
    }
    Ok(format!("0{}.{fraction}0", groups.concat()))
}
