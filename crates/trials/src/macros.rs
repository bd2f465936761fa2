//! The trial of the macro interpreter: its preprocessor, parser and compiler, and a short run of what they make.

use std::cell::Cell;
use std::rc::Rc;

use rootscope_fixtures::block_on;
use rootscope_io::Source;
use rootscope_model::Drawable;
use rootscope_script::{Host, Session, Waiting};

/// Has no files, and presses Stop soon. Each look at its clock takes a tenth of a second.
#[derive(Default)]
struct Impatient(Cell<u32>);

impl Host for Impatient {
    fn print(&self, _text: &str, _is_warning: bool) {}

    fn pause(&self) -> Waiting<'_, bool> {
        Box::pin(async { self.now() < 3.0 })
    }

    fn now(&self) -> f64 {
        f64::from(self.0.replace(self.0.get() + 1)) / 10.0
    }

    fn open<'a>(&'a self, _name: &'a str, _as_root: bool) -> Waiting<'a, Result<Option<Rc<dyn Source>>, String>> {
        Box::pin(async { Ok(None) })
    }

    fn files(&self) -> Vec<String> {
        Vec::new()
    }

    fn offer(&self, _name: &str, _bytes: Rc<Vec<u8>>) {}

    fn offer_picture(&self, _name: &str, _canvas: Drawable) {}
}

pub fn macro_text(bytes: &[u8]) -> bool {
    let run = || {
        let (mut session, text) = (Session::new(Rc::new(Impatient::default())), String::from_utf8_lossy(bytes));
        let result = block_on(session.run(&text, None));
        session.complete(&text);
        result.is_ok() || result.is_err_and(|error| error.is_stop())
    };
    // As much stack as the deepest nesting takes without optimisation.
    let thread = std::thread::Builder::new().stack_size(128 << 20);
    std::thread::scope(|scope| {
        thread.spawn_scoped(scope, run).expect("a thread starts").join().expect("the interpreter does not panic")
    })
}

pub fn macro_seeds() -> Vec<Vec<u8>> {
    let seed = |name| rootscope_fixtures::bytes(&format!("../../script/tests/macros/language_{name}.C"));
    let short = [
        "int a[3] = {1, 2}; for (auto& x : a) x += sizeof a; printf(\"%5.2f %s\", a[1] / 2., \"x\");",
        "struct A { virtual int f() { return 1; } }; struct B : A { int f() { return 2; } }; A* p = new B; p->f(); delete p;",
        "template <class T, int N> T g(T (&a)[N]) { return a[N - 1]; } double d[] = {1, 2}; g(d);",
        "#define F(x, ...) x##1 + #x\nint a1; auto l = [&](auto n) { return F(a); }; l(1);",
        "vector<string> v{\"b\", \"a\"}; sort(v.begin(), v.end()); map<int, TString> m; m[1] = v[0]; cout << m[1];",
        "void f() { try { throw 1; } catch (int n) { switch (n) { case 1: goto end; } } end:; }",
    ];
    ["numbers", "classes", "library"].map(seed).into_iter().chain(short.map(Vec::from)).collect()
}
