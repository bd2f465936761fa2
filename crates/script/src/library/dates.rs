//! TDatime, TTimeStamp and `<ctime>`. There are no time zones: every time is in UTC.

use std::fmt::Write;

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, Timelike};

use super::*;

pub(super) const TABLES: &[&Table] = &[&DATE, &STAMP, &CALENDAR, &C_TIME];

fn at(seconds: i64) -> Result<NaiveDateTime> {
    let time = DateTime::from_timestamp(seconds, 0).ok_or_else(|| Error::new(format!("{seconds} seconds are no date")));
    Ok(time?.naive_utc())
}

/// Seconds since 1970. As in `mktime`, a field may run over into the next.
fn seconds([year, month, day, hour, minute, second]: [i64; 6]) -> Result<i64> {
    let months = 12 * year + month - 1;
    let first = i32::try_from(months.div_euclid(12))
        .ok()
        .and_then(|year| NaiveDate::from_ymd_opt(year, months.rem_euclid(12) as u32 + 1, 1));
    let Some(first) = first else { fail!("There is no year {year}") };
    Ok(NaiveDateTime::from(first).and_utc().timestamp() + 86_400 * (day - 1) + 3600 * hour + 60 * minute + second)
}

fn formatted(c: &Machine) -> Result<String> {
    let (mut text, format) = (String::new(), c.text(1)?);
    write!(text, "{}", at(c.int(0))?.and_utc().format(&format))
        .map_err(|_| Error::new(format!("\"{format}\" is no format of a date")))?;
    Ok(text)
}

table! {
    C_TIME = "namespace std";
    "struct tm { int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst; };";
    "long __seconds(int year, int month, int day, int hour, int minute, int second)" => |c| {
        seconds(std::array::from_fn(|index| c.int(index)))
    };
    "string __date_text(long seconds, const char* format)" => |c| formatted(c);
    "tm __calendar(long seconds)" => |c| at(c.int(0)).map(|time| {
        let day = [time.second(), time.minute(), time.hour(), time.day(), time.month0()].map(f64::from);
        [&day[..], &[f64::from(time.year() - 1900), time.weekday().num_days_from_sunday().into(), time.ordinal0().into(), 0.0]].concat()
    });
    "tm* gmtime|localtime(const long* seconds) { static tm made; made = __calendar(*seconds); return &made; }";
    "long mktime|timegm(tm* t) {
        long seconds = __seconds(t->tm_year + 1900, t->tm_mon + 1, t->tm_mday, t->tm_hour, t->tm_min, t->tm_sec);
        *t = __calendar(seconds);
        return seconds;
    }";
    "size_t strftime(char* to, size_t room, const char* format, const tm* time) {
        tm copy = *time;
        string text = __date_text(mktime(&copy), format);
        return text.size() < room ? strlcpy(to, text.c_str(), room) : 0;
    }";
    "const char* ctime(const long* seconds) { return __date_text(*seconds, \"%a %b %e %H:%M:%S %Y\\n\").c_str(); }";
    "double difftime(long end, long start) { return end - start; }";
}

table! {
    /// A date and a time, in UTC.
    DATE = "class TDatime";
    "TDatime() : fSeconds(time(nullptr)) {}";
    "TDatime(unsigned seconds) : fSeconds(seconds) {}";
    "TDatime(int date, int time) : TDatime(date / 10000, date / 100 % 100, date % 100, time / 10000, time / 100 % 100, time % 100) {
    }";
    "TDatime(int year, int month, int day, int hour, int minute, int second) {
        if (year < 159) year += 1900;
        if (year < 1995) __fail(\"The year of a TDatime has to be 1995 or later\");
        fSeconds = __seconds(year, month, day, hour, minute, second);
    }";
    "TDatime(const char* text) {
        int n[6];
        if (sscanf(text, \"%d-%d-%d %d:%d:%d\", n, n + 1, n + 2, n + 3, n + 4, n + 5) != 6) __fail(\"A date is written as 2020-01-31 12:00:00\");
        Set(n[0], n[1], n[2], n[3], n[4], n[5]);
    }";
    "unsigned Convert(bool to_utc = false) const { return fSeconds; }";
    "const char* AsString() const { return __date_text(fSeconds, \"%a %b %e %H:%M:%S %Y\").c_str(); }";
    "const char* AsSQLString() const { return __date_text(fSeconds, \"%Y-%m-%d %H:%M:%S\").c_str(); }";
}

table! {
    /// A time in UTC, to the nanosecond.
    STAMP = "class TTimeStamp";
    "int fNanoSec;";
    "TTimeStamp() { double now = TStopwatch::__now(); fSeconds = now; fNanoSec = (now - fSeconds) * 1e9; }";
    "TTimeStamp(long seconds, int nanoseconds = 0) : fSeconds(seconds), fNanoSec(nanoseconds) {}";
    "TTimeStamp(int year, int month, int day, int hour, int minute, int second, int nanoseconds = 0, bool is_utc = true, int offset = 0)
        : fSeconds(__seconds(year, month, day, hour, minute, second) + offset), fNanoSec(nanoseconds) {}";
    "long GetSec() const { return fSeconds; }";
    "int GetNanoSec() const { return fNanoSec; }";
    "void SetSec(int seconds) { fSeconds = seconds; }";
    "double AsDouble() const { return fSeconds + 1e-9 * fNanoSec; }";
    "operator double() const { return AsDouble(); }";
    "int GetDayOfYear() const { return __calendar(fSeconds).tm_yday + 1; }";
    /// The options are "s" for short, "c" for compact, and none.
    "const char* AsString(Option_t* option = \"\") const {
        string plain = __date_text(fSeconds, \"%Y-%m-%d %H:%M:%S\");
        if (strchr(option, 's')) return plain.c_str();
        if (strchr(option, 'c')) return Form(\"%s.%09dZ\", plain.c_str(), fNanoSec);
        return Form(\"%s +0000 (GMT) +%9d nsec\", __date_text(fSeconds, \"%a, %d %b %Y %H:%M:%S\").c_str(), fNanoSec);
    }";
}

table! {
    CALENDAR = "more TDatime|TTimeStamp";
    "long fSeconds;";
    "template <class... A> void Set(A... all) { *this = Self(all...); }";
    "int GetYear() const { return __calendar(fSeconds).tm_year + 1900; }";
    "int GetMonth() const { return __calendar(fSeconds).tm_mon + 1; }";
    "int GetDay() const { return __calendar(fSeconds).tm_mday; }";
    "int GetDayOfWeek() const { return (__calendar(fSeconds).tm_wday + 6) % 7 + 1; }";
    "int GetHour() const { return __calendar(fSeconds).tm_hour; }";
    "int GetMinute() const { return __calendar(fSeconds).tm_min; }";
    "int GetSecond() const { return __calendar(fSeconds).tm_sec; }";
    "int GetDate() const { return 10000 * GetYear() + 100 * GetMonth() + GetDay(); }";
    "int GetTime() const { return 10000 * GetHour() + 100 * GetMinute() + GetSecond(); }";
    "void Print(Option_t* option = \"\") const { Printf(\"Date/Time = %s\", AsString()); }";
}
