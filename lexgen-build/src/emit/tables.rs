//! The tables, as a byte string: the compiler reads that far faster than a list of numbers.

use lexgen_core::Tables;

use super::module::Module;
use super::text::{byte_string, lines};

pub(super) fn item(module: &Module<'_>, tables: &Tables) -> String {
    let rt = &module.rt;
    let messages = lines(tables.messages(), &|_, message| format!("{message:?},\n"));
    let (len, bytes) = (tables.size(), byte_string(&tables.to_bytes()));
    format!(
        "\
/// Where the tables lie, and what the rules need of the runtime. The compiler works it out.
const __TABLES: &{rt}::__private::Tables = &{rt}::__private::Tables::new(&__IMAGE.0, &[
{messages}]);

static __IMAGE: {rt}::__private::Image<{len}> = {rt}::__private::Image(*{bytes});
"
    )
}
