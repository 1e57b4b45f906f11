//! Scans JSON a byte at a time. Unlike a parser it keeps nothing, and bears with a text that is cut
//! short or has `nan` in it, as iperf3's may be.

/// Longer keys and values are cut, and deeper objects end the scan.
const LONGEST_TOKEN: usize = 200;
const DEEPEST: usize = 16;

#[derive(PartialEq)]
pub(super) enum Progress {
    Going,
    /// The outermost object has closed, or the text is no JSON.
    Ended,
}

/// Hears of each value that is no object or list, and with no value of each object that closes. The
/// path has the keys that lead to it, and nothing for a place in a list.
type Listener<'a> = &'a mut dyn FnMut(&[&str], Option<&str>);

pub(super) struct Scanner {
    /// For each open object its present key, and for each open list nothing.
    open: Vec<Option<String>>,
    token: String,
    in_string: bool,
    is_escaped: bool,
    wants_key: bool,
}

impl Scanner {
    /// A scanner that has just passed the first `{`.
    pub(super) fn in_object() -> Self {
        let open = vec![Some(String::new())];
        Self { open, token: String::new(), in_string: false, is_escaped: false, wants_key: true }
    }

    #[inline]
    pub(super) fn take(&mut self, byte: u8, listener: Listener) -> Progress {
        match byte {
            b'\n' if self.in_string => return Progress::Ended,
            b'"' if !self.is_escaped => self.in_string = !self.in_string,
            _ if self.in_string => {
                self.is_escaped = byte == b'\\' && !self.is_escaped;
                self.keep(byte);
            }
            b' ' | b'\t' | b'\n' | b'\r' => {}
            b':' if self.wants_key => {
                if let Some(Some(key)) = self.open.last_mut() {
                    std::mem::swap(key, &mut self.token);
                }
                self.token.clear();
                self.wants_key = false;
            }
            b',' | b'}' | b']' => {
                if !self.token.is_empty() {
                    self.tell(Some(&self.token), listener);
                    self.token.clear();
                }
                if byte != b',' && self.open.pop().flatten().is_some() {
                    self.tell(None, listener);
                }
                self.wants_key = matches!(self.open.last(), Some(Some(_)));
            }
            _ if self.wants_key || byte == b':' => return Progress::Ended,
            b'{' | b'[' => {
                self.open.push((byte == b'{').then(String::new));
                self.wants_key = byte == b'{';
            }
            _ => self.keep(byte),
        }
        if (1..=DEEPEST).contains(&self.open.len()) { Progress::Going } else { Progress::Ended }
    }

    fn keep(&mut self, byte: u8) {
        if self.token.len() < LONGEST_TOKEN {
            self.token.push(byte.into());
        }
    }

    fn tell(&self, value: Option<&str>, listener: Listener) {
        let (mut path, mut depth) = ([""; DEEPEST], 0);
        for key in self.open.iter().flatten() {
            (path[depth], depth) = (key, depth + 1);
        }
        listener(&path[..depth], value);
    }
}
