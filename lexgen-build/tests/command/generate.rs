//! A module that is checked in: `generate --check`, and what rustfmt makes of it.

use crate::harness::{Sandbox, spec_of};

/// Code that rustfmt would change, and text that looks like the generator's own marks.
const UNTIDY: &str = r#"(state: "self::Count", rules: [
    (token: "Z_0", literal: "Z_1 \u{0}0\u{0}", doc: "Z1_0 \u{202e}"),
    (token: "Lines", regex: "[a-z]+", value: "Vec<  u8 >", convert: "|text|{   // Why.  

	    let   _ = \"one  \n\t two \u{0}\"; /* a /* nested */  \n comment */
            text . bytes( ).collect::<Vec<_>>()
        } // The end."),
])"#;

fn with_module(spec: &str, options: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with_spec(spec);
    sandbox.write("lexer.rs", sandbox.run(&[&["generate", "spec.ron"], options].concat()).clean());
    sandbox
}

const CHECK: &[&str] = &["generate", "spec.ron", "--check", "lexer.rs"];

#[test]
fn a_current_module_passes_with_either_line_end() {
    let sandbox = with_module(UNTIDY, &[]);
    assert_eq!(sandbox.run(CHECK).clean(), "");
    let module = sandbox.read("lexer.rs").replace('\n', "\r\n");
    sandbox.write("lexer.rs", &module);
    assert_eq!(sandbox.run(CHECK).clean(), "");
    assert_eq!(sandbox.feed(&["generate", "spec.ron", "--check", "-"], module).clean(), "");
}

#[test]
fn any_other_file_fails_with_the_command_that_renews_it() {
    let sandbox = with_module(&spec_of(&["a"]), &[]);
    let module = sandbox.read("lexer.rs");
    let renewal = "`lexgen generate spec.ron > lexer.rs`";
    for other in ["", &module[..module.len() - 1], &module.repeat(3), &format!("{module}\n")] {
        sandbox.write("lexer.rs", other);
        sandbox.run(CHECK).says(1, renewal);
        assert_eq!(sandbox.read("lexer.rs"), other);
    }
    sandbox.write("lexer.rs", module.replacen("A token", "One token", 1));
    sandbox.run(CHECK).says(1, "differs at line 3");

    sandbox.write("lexer.rs", &module);
    let run = sandbox.run(&["generate", "--check=lexer.rs", "spec.ron", "--layout", "dense"]);
    run.says(1, "`lexgen generate spec.ron --layout dense > lexer.rs`");
    sandbox.write("spec.ron", spec_of(&["b"]));
    sandbox.run(CHECK).says(1, renewal);

    sandbox.run(&["generate", "spec.ron", "--check", "a b.rs"]).says(1, "> 'a b.rs'`");
    assert!(!sandbox.path("a b.rs").exists());
    sandbox.run(&["generate", "spec.ron", "--check", "."]).says(2, "cannot read");
    sandbox.run(&["generate", "-", "--check", "-"]).says(2, "only one");
}

#[test]
fn the_specs_code_and_text_stay_as_they_are() {
    let module = with_module(UNTIDY, &[]).read("lexer.rs");
    for text in [
        "/* spec.ron:3 Lines */ |text|{   // Why.\n\n",
        "let   _ = \"one  \n\t two \0\"; /* a /* nested */  \n comment */\n",
        "text . bytes( ).collect::<Vec<_>>()\n",
        "} // The end.\n",
        "Self::Z_0 => \"Z_0\",",
        r#"#[doc = " Z1_0 \u{202e}"]"#,
    ] {
        assert!(module.contains(text), "no `{text}` in {module}");
    }
}

#[test]
fn rustfmt_leaves_a_module_alone_under_any_settings() {
    for options in [&[][..], &["--prefix", "my", "--runtime-path", "super::rt"]] {
        let sandbox = with_module(UNTIDY, options);
        let module = sandbox.read("lexer.rs");
        for line_end in ["\n", "\r\n"] {
            sandbox.write("lexer.rs", module.replace('\n', line_end));
            for settings in ["max_width=100", "max_width=60,hard_tabs=true", "max_width=200"] {
                for edition in ["2018", "2024"] {
                    let arguments =
                        ["--check", "--edition", edition, "--config", settings, "lexer.rs"];
                    assert_eq!(sandbox.tool("rustfmt", &arguments), Ok(String::new()));
                }
            }
        }
    }
}
