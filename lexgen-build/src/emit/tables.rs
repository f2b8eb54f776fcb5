//! The tables, as byte strings: the compiler reads those far faster than lists of numbers.

use lexgen_core::Tables;

use super::module::Module;
use super::text::{byte_string, doc, lines};
use super::values;

pub(super) fn item(module: &Module<'_>, tables: &Tables) -> String {
    let rt = &module.rt;
    let arrays = tables.arrays();
    let names: Vec<_> = arrays.iter().map(|array| array.name.to_uppercase()).collect();
    let constants = lines(arrays, &|index, array| {
        let (doc, bytes) = (doc("    ", array.description), byte_string(&array.bytes));
        format!("{doc}    const {}: &[u8] = {bytes};\n", names[index])
    });
    let names = names.join(", ");
    let text_rules = lines(&module.spec.values, &|rule, _| match values::as_text(module, rule) {
        Some(_) => format!("        {rule},\n"),
        None => String::new(),
    });
    format!(
        "\
/// The automaton. Each array is the width of its elements, their count, and the elements.
static __TABLES: {rt}::__private::LazyTables = {{
{constants}    /// The rules whose value is just their text.
    const TEXT_RULES: &[u32] = &[
{text_rules}    ];
    {rt}::__private::LazyTables::new(&[{names}], TEXT_RULES)
}};
"
    )
}
