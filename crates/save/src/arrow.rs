//! The columns of a tree as a file in Arrow's IPC format, which is also called Feather.

use std::sync::Arc;

use arrow_array::{RecordBatch, RecordBatchOptions, make_array};
use arrow_buffer::{BooleanBuffer, Buffer};
use arrow_data::ArrayData;
use arrow_ipc::writer::FileWriter;
use arrow_schema::{ArrowError, DataType, Field, Schema};
use rootscope_columns::{Chunk, Item, Level, Shape};
use rootscope_io::{NumberType, text};
use rootscope_query::{Dataset, Error, Extraction, Library, Part};
use rootscope_store::{Output, Sink};

use crate::{Result, Saver, refuse, skim};

fn data_type(number: NumberType) -> DataType {
    match number {
        NumberType::Bool => DataType::Boolean,
        NumberType::I8 => DataType::Int8,
        NumberType::U8 => DataType::UInt8,
        NumberType::I16 => DataType::Int16,
        NumberType::U16 => DataType::UInt16,
        NumberType::I32 => DataType::Int32,
        NumberType::U32 => DataType::UInt32,
        NumberType::I64 => DataType::Int64,
        NumberType::U64 => DataType::UInt64,
        NumberType::F32 => DataType::Float32,
        NumberType::F64 => DataType::Float64,
    }
}

/// `count` arrays at a level of a chunk, with all that is in them. What is optional is a list of one item or none.
fn array(shape: &Shape, chunk: &Chunk, depth: usize, count: usize) -> std::result::Result<ArrayData, ArrowError> {
    let bytes = chunk.values.as_bytes();
    let builder = match (shape.levels.get(depth), shape.item.number_type()) {
        (Some(&level), _) => {
            let items = array(shape, chunk, depth + 1, chunk.within(depth, level, 0..count).end)?;
            let field = Arc::new(Field::new_list_field(items.data_type().clone(), true));
            match level {
                Level::Fixed(size) => ArrayData::builder(DataType::FixedSizeList(field, size as i32)),
                _ => {
                    ArrayData::builder(DataType::List(field)).add_buffer(Buffer::from_slice_ref(&chunk.offsets[depth]))
                }
            }
            .add_child_data(items)
        }
        _ if shape.item == Item::Text => {
            let (mut all, mut ends) = (String::new(), vec![0i32]);
            for own in chunk.offsets[depth].windows(2) {
                all += &text(&bytes[own[0] as usize..own[1] as usize]);
                ends.push(all.len() as i32);
            }
            ArrayData::builder(DataType::Utf8)
                .add_buffer(Buffer::from_vec(ends))
                .add_buffer(Buffer::from_vec(all.into_bytes()))
        }
        (_, NumberType::Bool) => ArrayData::builder(DataType::Boolean)
            .add_buffer(BooleanBuffer::from_iter(bytes.iter().map(|&byte| byte != 0)).into_inner()),
        (_, number) => ArrayData::builder(data_type(number)).add_buffer(Buffer::from_slice_ref(bytes)),
    };
    builder.len(count).build()
}

fn batch(Part { entries, columns, .. }: &Part) -> std::result::Result<RecordBatch, ArrowError> {
    let arrays = columns.iter().map(|(_, shape, chunk)| array(shape, chunk, 0, entries.len()).map(make_array));
    let arrays = arrays.collect::<std::result::Result<Vec<_>, _>>()?;
    let fields =
        columns.iter().zip(&arrays).map(|((name, ..), array)| Field::new(name, array.data_type().clone(), false));
    let schema = Arc::new(Schema::new(Vec::from_iter(fields)));
    RecordBatch::try_new_with_options(schema, arrays, &RecordBatchOptions::new().with_row_count(Some(entries.len())))
}

impl Saver<'_> {
    pub(crate) async fn arrow(
        &self,
        dataset: &Dataset,
        extraction: &Extraction,
        sink: &dyn Sink,
    ) -> Result<Vec<String>> {
        let Some(first) = dataset.members.first() else { return refuse("A chain needs at least one tree") };
        let columns = skim::names(&*self.open.tree(first.file, &first.path).await?, extraction)?;
        let failed = |error: ArrowError| Error::Refused(format!("The columns do not fit into an Arrow file: {error}"));
        let (mut writer, mut out) = (None::<FileWriter<Vec<u8>>>, Output::new(sink, 0));
        let take = async |part: Part| {
            let batch = batch(&part).map_err(failed)?;
            match &mut writer {
                None => writer = Some(FileWriter::try_new(Vec::new(), &batch.schema()).map_err(failed)?),
                Some(_) if part.entries.is_empty() => {}
                Some(writer) => {
                    writer.write(&batch).map_err(failed)?;
                    out.push(&std::mem::take(writer.get_mut()));
                }
            }
            (self.report)(part.reached, dataset.entries(), "entries");
            Ok(out.pace().await?)
        };
        self.session(dataset).extract(&Extraction { columns, ..extraction.clone() }, take).await?;
        // The file has no index, and so does not open, until this.
        out.push(&writer.map(FileWriter::into_inner).transpose().map_err(failed)?.unwrap_or_default());
        Ok(out.flush().await.map(|()| Vec::new())?)
    }
}
