//! The engine with 32-bit addresses, SIMD, and a worker's small stack.
#![cfg(target_arch = "wasm32")]

use js_sys::{Function, JSON, Promise, Uint8Array};
use rootscope_engine::{Engine, Packed, Querier, QueryReply, QueryRequest, Question, Reply, Request, Sources, Target};
use rootscope_query::{Dataset, Member, Query, Run};
use rootscope_worker::WorkerEngine;
use std::rc::Rc;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_dedicated_worker);

const CODECS: &[u8] = include_bytes!("../../crates/fixtures/data/codecs.root");
const DIRECTORIES: &[u8] = include_bytes!("../../crates/fixtures/data/directories.root");
const FAR_ENDS: &[u8] = include_bytes!("../../crates/fixtures/data/far.ends");
const TREES: &[u8] = include_bytes!("../../crates/fixtures/data/trees.root");

fn only(bytes: Vec<u8>) -> Sources {
    Sources::default().with(0, Rc::new(bytes))
}

#[wasm_bindgen_test]
async fn every_codec() {
    let (engine, source) = (Engine::default(), only(CODECS.to_vec()));
    for name in ["zlib", "lzma", "old", "lz4", "zstd"] {
        let reply = engine.serve(0, &source, Request::Drawable(name.into())).await;
        let Ok(Reply::Drawable(Packed(rootscope_model::Drawable::Histogram(histogram)))) = reply else {
            panic!("{name}")
        };
        assert_eq!(histogram.sums.iter().sum::<f64>(), 3_100_001.0, "{name}");
    }
}

#[wasm_bindgen_test]
async fn a_query_over_arrays() {
    let (querier, sources) = (Querier::new(1 << 20), only(TREES.to_vec()));
    let dataset = Dataset {
        members: vec![Member { path: "kinds".into(), entries: 300, ..Member::default() }],
        ..Dataset::default()
    };
    let question = Question::Draw(Query { expression: "pt".into(), cut: "x>0".into(), ..Query::default() }, 2, None);
    let Ok(QueryReply::Plan(Packed(plan))) = querier.serve(&sources, QueryRequest::Ask(dataset, question.into())).await
    else {
        panic!()
    };
    let mut run = Run::new(*plan);
    while let Some(task) = run.next_task() {
        let Ok(QueryReply::Partial(Packed(partial))) =
            querier.serve(&sources, QueryRequest::Execute(Packed(task.into()))).await
        else {
            panic!()
        };
        run.accept(*partial).unwrap();
    }
    // As TTree::Draw gives them.
    let outcome = run.finish().unwrap().plots.remove(0);
    assert_eq!((outcome.selected, outcome.histogram.axes[0].binning.max), (388, 138.0));
}

/// Appends lists within lists to a file, as the contents of its key `note`.
#[wasm_bindgen_test]
async fn nesting_past_the_limit_is_a_notice_and_no_overflow() {
    let mut contents = Vec::new();
    for _ in 0..2000 {
        let pointer =
            if contents.is_empty() { vec![0; 4] } else { counted([&[255; 4], &b"TList\0"[..], &contents].concat()) };
        contents = counted([&[0, 5, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1], &pointer[..], &[0]].concat());
    }
    let mut bytes = [DIRECTORIES, &contents].concat();
    // The last mention of the key is in the directory's list; its fields lie before its names.
    let names = bytes.windows(18).rposition(|window| window == b"\x06TNamed\x04note\x05first").unwrap();
    let len = (contents.len() as u32).to_be_bytes();
    bytes[names..names + 12].copy_from_slice(b"\x05TList\x05notes");
    let key = names - 26;
    bytes[key..key + 4].copy_from_slice(&len);
    bytes[key + 6..key + 10].copy_from_slice(&len);
    bytes[key + 14..key + 16].fill(0);
    bytes[key + 18..key + 22].copy_from_slice(&(DIRECTORIES.len() as u32).to_be_bytes());
    let reply = Engine::default().serve(0, &only(bytes), Request::Json(Target::Stored("notes".into()))).await;
    let Ok(Reply::Json(json)) = reply else { panic!("{reply:?}") };
    assert!(json.contains("objects nest more than 400 deep"));
}

fn counted(body: Vec<u8>) -> Vec<u8> {
    [&(body.len() as u32 | 0x4000_0000).to_be_bytes(), &body[..]].concat()
}

/// A JavaScript reader of a 20 GB file, whose `read` has this body.
fn far_reader(read: &str) -> JsValue {
    let source =
        format!("return {{ size: 2e10 + ends.length - 1024, async read(bounds, signal, write) {{ {read} }} }}");
    Function::new_with_args("ends", &source).call1(&JsValue::NULL, &Uint8Array::from(FAR_ENDS)).unwrap()
}

async fn list(reader: JsValue, stop: Promise) -> Result<String, String> {
    let reply = WorkerEngine::start().serve(
        vec![0],
        vec![reader.unchecked_into()],
        JSON::parse(r#"{ "list": "beyond" }"#).unwrap(),
        stop,
    );
    let reply =
        JsFuture::from(reply).await.map_err(|error| String::from(error.unchecked_into::<js_sys::Error>().message()))?;
    Ok(JSON::stringify(&reply).unwrap().into())
}

#[wasm_bindgen_test]
async fn offsets_past_4_gb_reach_javascript_whole() {
    let read = "write(0, ends.subarray(0, 1024)); write(2e10, ends.subarray(1024, 1500)); write(2e10 + 476, ends.subarray(1500));";
    let keys = list(far_reader(read), Promise::new(&mut |_, _| {})).await;
    assert_eq!(keys.unwrap(), r#"[{"name":"tree","cycle":1,"className":"TNtuple","title":"past 4 GB"}]"#);
}

#[wasm_bindgen_test]
async fn a_readers_failure_is_passed_on_and_stopping_aborts_its_read() {
    assert_eq!(
        list(far_reader("throw new Error('No luck.')"), Promise::new(&mut |_, _| {})).await,
        Err("No luck.".into())
    );
    let reader = far_reader("this.signal = signal; return new Promise(() => {})");
    let soon = Function::new_no_args("return new Promise((done) => setTimeout(done))").call0(&JsValue::NULL).unwrap();
    assert_eq!(list(reader.clone(), soon.into()).await, Err("Cancelled.".into()));
    assert_eq!(Function::new_no_args("return this.signal.aborted").call0(&reader).unwrap(), true);
}
