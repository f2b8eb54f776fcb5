//! Random lex files that use the whole dialect, and inputs for them.

use lexgen_oracle::Dice;

/// `<<EOF>>` rules return this token and up.
pub(super) const FIRST_END_TOKEN: usize = 50;

const CHARACTERS: &[&str] = &[
    "a", "a", "b", "b", "c", "A", "B", "0", "1", "-", "_", "#", "&", "~", ",", "]", r"\n", r"\r",
    r"\t", r"\ ", r"\.", r"\/", r"\$", r"\^", r"\\", r#"\""#, r"\{", r"\<", r"\141", r"\x42",
    r"\351", r"\d", r"\b", "é",
];
const STRINGS: &[&str] = &[
    r#""ab""#,
    r#""a b""#,
    r#""A.""#,
    r#""/*""#,
    r#""\n""#,
    r#""\"""#,
    r#""{D0}""#,
    r#""é""#,
    r#""$""#,
    r#""[a""#,
];
const MEMBERS: &[&str] = &[
    "a",
    "b",
    "A",
    "a-c",
    "A-B",
    "0-9",
    " -B",
    "Z-b",
    r"\n",
    r"\r",
    " ",
    "&&",
    "~~",
    r"\-",
    r"\]",
    r"\^",
    "[",
    "{D0}",
    "\"",
    ".",
    "$",
    "/",
    r"\200-\377",
    r"\x00-\x20",
    "é",
    "[:alpha:]",
    "[:upper:]",
    "[:lower:]",
    "[:digit:]",
    "[:space:]",
    "[:punct:]",
    "[:^alnum:]",
    "[:^upper:]",
    "[:blank:]",
    "[:cntrl:]",
    "[:graph:]",
    "[:^print:]",
    "[:xdigit:]",
];
const REPEATS: &[&str] = &["*", "+", "+", "?", "{2}", "{1,2}", "{0,2}", "{2,}", "+?"];
const CONDITIONS: [&str; 4] = ["INITIAL", "S1", "X_1", "X2"];

pub(super) fn input(dice: &mut Dice) -> Vec<u8> {
    let pieces: &[&[u8]] = &[
        b"a",
        b"a",
        b"a",
        b"b",
        b"b",
        b"ab",
        b"c",
        b"A",
        b"B",
        b"C",
        b"d",
        b"Z",
        b"0",
        b"1",
        b" ",
        b"\n",
        b"\n",
        b"\r",
        b"\r\n",
        b"\t",
        b"-",
        b"_",
        b"#",
        b"&",
        b"~",
        b",",
        b"]",
        b"[",
        b".",
        b"/",
        b"/*",
        b"$",
        b"^",
        b"\\",
        b"\"",
        b"{",
        b"{D0}",
        b"<",
        b"\xE9",
        "é".as_bytes(),
        "É".as_bytes(),
        b"\x08",
        b"\x0B",
        b"\x7F",
    ];
    (0..dice.between(0..=400)).flat_map(|_| dice.pick(pieces)).copied().collect()
}

pub(super) fn lex_file(dice: &mut Dice) -> String {
    let mut file = String::from("%option stack yymore\n%s S1\n%x X_1 X2\n");
    for (option, rarity) in [("case-insensitive", 4), ("nodefault", 20), ("posix-compat", 10)] {
        if dice.one_in(rarity) {
            file += &format!("%option {option}\n");
        }
    }
    let has_groups_with_flags = !file.contains("posix");
    let mut writer = Writer { dice, definitions: 0, has_groups_with_flags, end_rules: 0 };
    for number in 0..writer.dice.below(4) {
        // flex strips a blank from the end of a definition, even an escaped one.
        file += &format!("D{number} {}\n", writer.choice(2)).replace("\\ \n", "\\040\n");
        writer.definitions += 1;
    }
    let tokens: Vec<_> = (1..FIRST_END_TOKEN + 20).map(|n| format!("T{n} = {n}")).collect();
    file += &format!("%{{\nenum {{ {} }};\n%}}\n%%\n", tokens.join(", "));
    for _ in 0..writer.dice.between(3..=9) {
        file += &writer.item(2);
    }
    file + "ab return T1;\n"
}

struct Writer<'a> {
    dice: &'a mut Dice,
    definitions: usize,
    has_groups_with_flags: bool,
    end_rules: usize,
}

impl Writer<'_> {
    fn item(&mut self, depth: usize) -> String {
        match self.dice.below(12) {
            0 if depth > 0 => {
                let (conditions, first, second) =
                    (self.conditions(), self.item(depth - 1), self.item(depth - 1));
                format!("{conditions}{{\n  {first}  /* a comment */\n{second}}}\n")
            }
            1 if self.end_rules < 20 => {
                self.end_rules += 1;
                let action = match self.dice.below(4) {
                    0 => "yyterminate();".to_owned(),
                    _ => format!("return T{};", FIRST_END_TOKEN + self.end_rules - 1),
                };
                format!("{}<<EOF>> {action}\n", self.maybe_conditions())
            }
            2 => format!(
                "{}{} |\n{} {}\n",
                self.maybe_conditions(),
                self.choice(1),
                self.choice(1),
                self.action()
            ),
            _ => format!("{}{}\t{}\n", self.maybe_conditions(), self.pattern(), self.action()),
        }
    }

    fn maybe_conditions(&mut self) -> String {
        if self.dice.one_in(2) { self.conditions() } else { String::new() }
    }

    fn conditions(&mut self) -> String {
        let first = self.dice.below(4);
        match self.dice.below(4) {
            0 => "<*>".to_owned(),
            1 => format!("<{},{}>", CONDITIONS[first], CONDITIONS[(first + 1) % 4]),
            _ => format!("<{}>", CONDITIONS[first]),
        }
    }

    fn action(&mut self) -> String {
        let condition = self.dice.pick(&CONDITIONS);
        let change = match self.dice.below(24) {
            0 | 1 => format!("BEGIN({condition});"),
            2 => format!("BEGIN {condition};"),
            3 => "BEGIN 0;".to_owned(),
            4..=6 => format!("yy_push_state({condition});"),
            7 => "yy_pop_state();".to_owned(),
            8 => format!("yy_push_state(X2); BEGIN({condition});"),
            _ => String::new(),
        };
        let token = self.dice.between(1..=FIRST_END_TOKEN - 1);
        let outcome = match self.dice.below(10) {
            0 => String::new(),
            1 => "yymore();".to_owned(),
            2 => "ECHO;".to_owned(),
            3 => format!("if (yyleng) {{ (void) \"}}\"; }} return (T{token});"),
            _ => format!("return T{token};"),
        };
        match self.dice.below(4) {
            0 => format!("{{ {change} /* }} */\n  {outcome}\n}}"),
            _ => format!("{change} {outcome}"),
        }
    }

    fn pattern(&mut self) -> String {
        let start = if self.dice.one_in(7) { "^" } else { "" };
        let head = self.choice(2);
        match self.dice.below(12) {
            0 => format!("{start}{head}$"),
            1 => format!("{start}{head}/{}", self.dice.pick(CHARACTERS)),
            2 => format!("{start}{}/{head}", self.class()),
            _ => format!("{start}{head}"),
        }
    }

    fn choice(&mut self, depth: usize) -> String {
        let first = self.sequence(depth);
        if self.dice.one_in(4) { format!("{first}|{}", self.sequence(depth)) } else { first }
    }

    fn sequence(&mut self, depth: usize) -> String {
        let length = self.dice.pick(&[1, 1, 1, 2, 2, 3]);
        let part =
            |_| self.atom(depth) + if self.dice.one_in(4) { self.dice.pick(REPEATS) } else { "" };
        (0..length).map(part).collect()
    }

    fn atom(&mut self, depth: usize) -> String {
        match self.dice.below(14) {
            0 => ".".to_owned(),
            1 => self.dice.pick(STRINGS).to_owned(),
            2..=4 => self.class(),
            5 | 6 if self.definitions > 0 => format!("{{D{}}}", self.dice.below(self.definitions)),
            7 if depth > 0 => format!("({})", self.choice(depth - 1)),
            8 if depth > 0 && self.has_groups_with_flags => {
                let open = self.dice.pick(&[
                    "(?i:",
                    "(?-i:",
                    "(?s:",
                    "(?is:",
                    "(?:",
                    "(?x: ",
                    "(?x:/* c */",
                    "(?# c )(",
                ]);
                format!("{open}{})", self.choice(depth - 1))
            }
            _ => self.dice.pick(CHARACTERS).to_owned(),
        }
    }

    fn class(&mut self) -> String {
        let open = self.dice.pick(&["[", "[", "[", "[^", "[]", "[^]", "[-"]);
        let close = self.dice.pick(&["]", "]", "]", "a-]"]);
        let class = format!("{open}{}{close}", self.members());
        match self.dice.below(10) {
            0 => format!("{class}{{-}}[{}]", self.members()),
            // flex's union forgets a `^`.
            1 if !open.contains('^') => format!("{class}{{+}}[{}]", self.members()),
            _ => class,
        }
    }

    fn members(&mut self) -> String {
        (0..self.dice.between(1..=3)).map(|_| self.dice.pick(MEMBERS)).collect()
    }
}
