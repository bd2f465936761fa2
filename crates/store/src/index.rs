//! What ends a file: its streamer info, its lists of keys, the records of its directories, and last its header.

use rootscope_io::{ByteRange, Key, Result, encode, put_string};

use crate::key::{self, FAR, put_offset};
use crate::{Compression, Writer};

pub(crate) const BEGIN: u64 = 100;
/// With room for offsets of 64 bits.
pub(crate) const DIRECTORY_LEN: usize = 60;
/// The version of ROOT whose classes the templates describe.
const VERSION: u32 = 64_000;
/// How much of a header and of a directory's record a reader needs.
const SHORT_HEADER_LEN: usize = 57;
const SHORT_DIRECTORY_LEN: usize = 42;

impl Writer<'_> {
    fn unlisted(
        &mut self,
        like: &Key,
        contents: impl FnOnce(u16) -> Result<Vec<u8>>,
        compression: Compression,
    ) -> Result<ByteRange> {
        let mut key = Key { record: ByteRange { start: self.out.end(), len: 0 }, cycle: 1, ..like.clone() };
        key.header_len = key::header_len(&key);
        let contents = contents(key.header_len)?;
        Ok(self.record(key, &[], &contents, compression).record)
    }

    fn streamer_info(&mut self) -> Result<ByteRange> {
        let (class_name, name, title) = ("TList".into(), "StreamerInfo".into(), "Doubly linked list".into());
        let (key, infos) =
            (Key { class_name, name, title, directory: BEGIN, ..Key::default() }, self.infos.take_list());
        self.unlisted(&key, |header_len| Ok(encode(infos.root(), "TList", header_len, &[])?.bytes), self.compression())
    }

    fn id(&self, directory: usize) -> Vec<u8> {
        let random = fastrand::Rng::with_seed(self.settings.seed.wrapping_add(directory as u64)).u128(..);
        [&[0, 1][..], &random.to_be_bytes()].concat()
    }

    /// Writes the list of a directory's keys, and gives its own record without the key.
    fn close_directory(&mut self, index: usize, name_len: usize) -> Result<Vec<u8>> {
        let (mut keys, own) = (std::mem::take(&mut self.directories[index].keys), self.directories[index].own.clone());
        // ROOT takes the first key of a name for its latest cycle.
        let firsts: std::collections::HashMap<_, _> =
            keys.iter().enumerate().rev().map(|(at, key)| (key.name.clone(), at)).collect();
        keys.sort_by_cached_key(|key| (firsts[&key.name], std::cmp::Reverse(key.cycle)));
        let headers = keys.iter().flat_map(|key| key::header(key, self.time()));
        let contents = (keys.len() as u32).to_be_bytes().into_iter().chain(headers).collect();
        let list =
            self.unlisted(&Key { directory: own.record.start, ..own.clone() }, |_| Ok(contents), Compression::NONE)?;

        let wide = list.start > FAR;
        let mut out = Vec::from(if wide { 1005u16 } else { 5 }.to_be_bytes());
        out.extend([self.time(), self.time(), list.len, name_len as u32].into_iter().flat_map(u32::to_be_bytes));
        [own.record.start, own.directory, list.start].into_iter().for_each(|offset| put_offset(offset, wide, &mut out));
        out.extend(self.id(index));
        out.resize(DIRECTORY_LEN, 0);
        Ok(out)
    }

    async fn close_subdirectories(&mut self) -> Result<()> {
        for index in 1..self.directories.len() {
            let own = self.directories[index].own.clone();
            let record = [key::header(&own, self.time()), self.close_directory(index, own.header_len.into())?].concat();
            self.out.put(own.record.start, &record);
            self.out.pace().await?;
        }
        Ok(())
    }

    fn header(&self, begin: u64, name_len: usize, free: ByteRange, info: ByteRange) -> Vec<u8> {
        let (wide, mut out) = (self.out.end() > FAR, Vec::from(b"root"));
        out.extend([VERSION + if wide { 1_000_000 } else { 0 }, begin as u32].into_iter().flat_map(u32::to_be_bytes));
        put_offset(self.out.end(), wide, &mut out);
        put_offset(free.start, wide, &mut out);
        out.extend([free.len, 1, name_len as u32].into_iter().flat_map(u32::to_be_bytes));
        out.push(if wide { 8 } else { 4 });
        out.extend(self.compression().0.to_be_bytes());
        put_offset(info.start, wide, &mut out);
        out.extend(info.len.to_be_bytes());
        out.extend(self.id(0));
        out.resize(begin as usize, 0);
        out
    }

    /// Makes the file whole, and gives the notices.
    pub async fn finish(mut self) -> Result<Vec<String>> {
        let (info, own) = (self.streamer_info()?, self.directories[0].own.clone());
        self.close_subdirectories().await?;
        let mut top = key::header(&own, self.time());
        [&own.name, &own.title].into_iter().for_each(|text| put_string(text, &mut top));
        let name_len = top.len();
        top.extend(self.close_directory(0, name_len)?);

        // The one free segment starts after its own record.
        let start = self.out.end();
        let segment = |header_len: u16| {
            let wide = start + u64::from(header_len) + 10 >= FAR;
            let first = start + u64::from(header_len) + if wide { 18 } else { 10 };
            let mut out = Vec::from(if wide { 1001u16 } else { 1 }.to_be_bytes());
            put_offset(first, wide, &mut out);
            put_offset((first + 1).next_multiple_of(FAR / 2).max(FAR) + if wide { FAR / 2 } else { 0 }, wide, &mut out);
            Ok(out)
        };
        let free = self.unlisted(&Key { directory: BEGIN, ..own }, segment, Compression::NONE)?;
        self.out.put(0, &[self.header(BEGIN, name_len, free, info), top].concat());
        self.out.flush().await.map(|()| self.notices)
    }

    /// Ends what [`Self::after`] began, with the streamer info that the file has, if it has any. The top directory
    /// goes into the header's own hundred bytes, so that no record is overwritten. Only Rootscope reads the result.
    pub async fn finish_index(mut self, info: Option<ByteRange>) -> Result<()> {
        self.infos.need_all();
        let info = info.map_or_else(|| self.streamer_info(), Ok)?;
        self.close_subdirectories().await?;
        let top = self.close_directory(0, 0)?;
        let header = self.header(SHORT_HEADER_LEN as u64, 0, ByteRange::default(), info);
        self.out.put(0, &[&header, &top[..SHORT_DIRECTORY_LEN]].concat());
        self.out.flush().await
    }
}
