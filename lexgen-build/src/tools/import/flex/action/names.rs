//! What is known of the names that flex and the C library give to an action.

use crate::tools::import::flex::c::expand::Treatment;
use crate::tools::import::flex::c::syntax::is_member;
use crate::tools::import::flex::c::tokens::{Token, is_among};

const CHANGE_THE_MODE: &str = "BEGIN yy_push_state yy_pop_state yy_start yy_start_stack_ptr";

/// All else that moves the scanner, or changes its input.
const STEER: &str = "REJECT yyless yymore yyinput yyunput yy_set_bol yy_at_bol yylex yylex_destroy
    yyin yyset_in stdin yyrestart YY_NEW_FILE YY_INPUT switch_streams
    yy_switch_to_buffer yypush_buffer_state yypop_buffer_state yy_delete_buffer yy_init_buffer
    yy_load_buffer_state yy_flush_buffer YY_FLUSH_BUFFER yy_scan_string yy_scan_bytes yy_scan_buffer
    yy_c_buf_p yy_cp yy_bp yy_hold_char yy_n_chars yy_more_flag yy_init YY_DO_BEFORE_ACTION";
/// These are common words too, so they count only in a call.
const STEER_IF_CALLED: &str = "input unput getchar gets scanf";

/// These end the scan.
const STOP: &str = "yyterminate YY_FATAL_ERROR yy_fatal_error LexerError throw";
const STOP_IF_CALLED: &str = "exit _exit _Exit abort longjmp siglongjmp errx";

/// Functions and macros that leave the scanner alone.
const HARMLESS: &str = "ECHO YY_AT_BOL YY_START YYSTATE MIN MAX assert static_assert
    yyerror yyalloc yyrealloc yyfree yyset_lineno yyset_column yyset_extra yyset_lval yyset_lloc
    yyset_debug yyset_out LexerOutput
    printf fprintf sprintf snprintf vprintf vfprintf puts fputs putc fputc putchar fwrite write
    fflush fclose perror sscanf free memcpy memmove memset bcopy bzero
    strcpy strncpy strlcpy strcat strncat strlcat strtol strtoul strtod
    if else for while do switch return break continue goto sizeof default";

/// flex's own variables, which an action can return without declaring them.
const VARIABLES: &str = "yyleng yylineno yycolumn yylval yytext yyextra yy_act YY_START YYSTATE";

/// How a word changes the tokens to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Steering {
    ChangesTheMode,
    Other,
    /// It only ends the scan, which changes nothing at the end of input.
    Stops,
}

/// What the word at `index` does to the scanner. `prefix` is the file's other spelling of `yy`.
pub(super) fn steering(code: &[Token<'_>], index: usize, prefix: &[u8]) -> Option<Steering> {
    let word = code[index];
    let is_called = matches!(code[index + 1..], [b"(", ..]);
    // A reentrant scanner's variables are fields.
    if is_member(code, index) && !word.starts_with(b"yy") {
        return None;
    }
    let unprefixed = word.strip_prefix(prefix).map(|rest| [b"yy", rest].concat());
    let is_in = |words| is_among(word, words) || unprefixed.iter().any(|it| is_among(it, words));
    if is_in(CHANGE_THE_MODE) {
        Some(Steering::ChangesTheMode)
    } else if is_in(STEER) || is_called && is_in(STEER_IF_CALLED) {
        Some(Steering::Other)
    } else {
        (is_in(STOP) || is_called && is_in(STOP_IF_CALLED)).then_some(Steering::Stops)
    }
}

pub(super) fn is_harmless(name: Token<'_>) -> bool {
    is_among(name, HARMLESS)
}

pub(super) fn is_flex_variable(name: Token<'_>) -> bool {
    is_among(name, VARIABLES)
}

/// flex lets a file replace a few of its macros. Where a file defines any other of its names, that
/// is a renaming or a stand-in, and the name still tells best what happens.
pub(super) fn treatment(name: Token<'_>) -> Treatment {
    if is_among(name, "ECHO yyterminate YY_BREAK YY_FATAL_ERROR") {
        Treatment::ExpandOrKeep
    } else if [CHANGE_THE_MODE, STEER, STEER_IF_CALLED, VARIABLES]
        .iter()
        .any(|it| is_among(name, it))
    {
        Treatment::Keep
    } else {
        Treatment::Expand
    }
}
