// The names that every macro has: ROOT's types and definitions, and the small parts of C++'s library.

#define __cplusplus 201703L
#define __CLING__ 1
#define __ROOTSCOPE__ 1
#define ROOT_VERSION(a, b, c) (((a) << 16) + ((b) << 8) + (c))
#define ROOT_VERSION_CODE ROOT_VERSION(6, 40, 0)
#define NULL nullptr
#define BIT(n) (1ULL << (n))
#define TESTBIT(n, i) (((n) & BIT(i)) != 0)
#define SETBIT(n, i) ((n) |= BIT(i))
#define CLRBIT(n, i) ((n) &= ~BIT(i))
#define ClassDef(name, version) static TClass* Class() { return TClass::GetClass(#name); }
#define ClassDefOverride(name, version) ClassDef(name, version)
#define ClassDefNV(name, version) ClassDef(name, version)
#define ClassDefInline(name, version) ClassDef(name, version)
#define ClassImp(name)
#define R__LOAD_LIBRARY(name)
#define R__ADD_INCLUDE_PATH(name)
#define R__EXTERN extern
#define R__HAS_MATHMORE 1
#define SafeDelete(p) { delete p; p = nullptr; }
#define assert(condition) ((condition) ? (void)0 : __fail("The assertion " #condition " fails"))
#define R__ASSERT(condition) assert(condition)

typedef char Char_t, Option_t, Text_t, int8_t;
typedef unsigned char UChar_t, Byte_t, uint8_t;
typedef short Short_t, Color_t, Style_t, Width_t, Font_t, Marker_t, Version_t, SCoord_t, int16_t;
typedef unsigned short UShort_t, ushort, uint16_t;
typedef int Int_t, Ssiz_t, Seek_t, int32_t;
typedef unsigned UInt_t, uint, uint32_t;
typedef long Long_t, Long64_t, Longptr_t, int64_t, ptrdiff_t, ssize_t, intptr_t, time_t, clock_t, streamsize;
typedef unsigned long ULong_t, ULong64_t, ULongptr_t, Pixel_t, ulong, uint64_t, size_t, uintptr_t;
typedef float Float_t, Float16_t, Size_t, Angle_t, Real_t;
typedef double Double_t, Double32_t, LongDouble_t, Axis_t, Stat_t, Coord_t;
typedef bool Bool_t;

const bool kTRUE = true, kFALSE = false;
const int kNPOS = -1, kMaxInt = 2147483647, kMinInt = -kMaxInt - 1, kMaxShort = 32767, kMaxUShort = 65535;
const unsigned kMaxUInt = 4294967295u, UINT_MAX = kMaxUInt;
const long kMaxLong = 9223372036854775807, kMaxLong64 = kMaxLong, LONG_MAX = kMaxLong, LLONG_MAX = kMaxLong;
const int INT_MAX = kMaxInt, INT_MIN = kMinInt, RAND_MAX = kMaxInt, EOF = -1, EXIT_SUCCESS = 0, EXIT_FAILURE = 1;
const double DBL_MAX = 1.7976931348623157e308, DBL_MIN = 2.2250738585072014e-308, DBL_EPSILON = 2.220446049250313e-16;
const float FLT_MAX = 3.4028235e38f, FLT_MIN = 1.17549435e-38f, FLT_EPSILON = 1.1920929e-7f;
const double M_PI = 3.141592653589793, M_PI_2 = M_PI / 2, M_PI_4 = M_PI / 4, M_1_PI = 1 / M_PI, M_2_PI = 2 / M_PI;
const double M_E = 2.718281828459045, M_LN2 = 0.6931471805599453, M_LN10 = 2.302585092994046;
const double M_SQRT2 = 1.4142135623730951, M_SQRT1_2 = M_SQRT2 / 2, M_LOG10E = 0.4342944819032518;
const double INFINITY = 1.0 / 0.0, HUGE_VAL = INFINITY, NAN = 0.0 / 0.0;
const int kUnset = -1, kPrint = 0, kInfo = 1000, kWarning = 2000, kError = 3000, kBreak = 4000, kFatal = 6000;
int gErrorIgnoreLevel = kUnset;
int gDebug = 0;

template <class T> void __destroy(T* object) { if constexpr (!__is_plain(T)) object->~T(); }

namespace std {

using ::size_t; using ::ptrdiff_t; using ::time_t; using ::clock_t; using ::streamsize;
using ::int8_t; using ::int16_t; using ::int32_t; using ::int64_t;
using ::uint8_t; using ::uint16_t; using ::uint32_t; using ::uint64_t;
typedef decltype(nullptr) nullptr_t;
namespace literals {}
namespace string_literals {}

template <class Signature> class function;
template <class T> T&& move(T&& value);
template <class T> T&& forward(T&& value);

template <class T> struct initializer_list {
   typedef T value_type;
   T* data;
   size_t length;
   T* begin() const { return data; }
   T* end() const { return data + length; }
   size_t size() const { return length; }
};

template <class A, class B> struct pair {
   A first;
   B second;
   pair() {}
   pair(const A& a, const B& b) : first(a), second(b) {}
   template <class C, class D> pair(const pair<C, D>& other) : first(other.first), second(other.second) {}
   bool operator==(const pair& other) const { return first == other.first && second == other.second; }
   bool operator<(const pair& other) const {
      return first < other.first || !(other.first < first) && second < other.second;
   }
   bool operator>(const pair& other) const { return other < *this; }
};
template <class A, class B> pair<A, B> make_pair(A a, B b) { return pair<A, B>(a, b); }

// What a tuple has in the places that it does not use.
template <class T> struct __absent {
   bool operator==(const __absent&) const { return true; }
   bool operator<(const __absent&) const { return false; }
};
typedef __absent<void> __none;
template <class A, class B = __none, class C = __none, class D = __none, class E = __none, class F = __none> struct tuple {
   A a; B b; C c; D d; E e; F f;
   bool operator==(const tuple& o) const {
      return a == o.a && b == o.b && c == o.c && d == o.d && e == o.e && f == o.f;
   }
   bool operator<(const tuple& o) const {
      return !(a == o.a) ? a < o.a : !(b == o.b) ? b < o.b : !(c == o.c) ? c < o.c : !(d == o.d) ? d < o.d : !(e == o.e) ? e < o.e : f < o.f;
   }
};
template <class... T> auto make_tuple(T... all) { return tuple<T...>{all...}; }
template <int N, class A, class B> auto& get(pair<A, B>& both) {
   if constexpr (N == 0) return both.first;
   else return both.second;
}
template <int N, class A, class B, class C, class D, class E, class F> auto& get(tuple<A, B, C, D, E, F>& all) {
   if constexpr (N == 0) return all.a; else if constexpr (N == 1) return all.b; else if constexpr (N == 2) return all.c;
   else if constexpr (N == 3) return all.d; else if constexpr (N == 4) return all.e; else return all.f;
}

template <class T> struct numeric_limits {
   static T max() {
      if constexpr (__is_real(T)) return sizeof(T) == 4 ? FLT_MAX : DBL_MAX;
      else return ~0ul >> (64 - 8 * sizeof(T) + !__is_unsigned(T));
   }
   static T lowest() { if constexpr (__is_real(T)) return -max(); else return __is_unsigned(T) ? 0 : -max() - 1; }
   static T min() { if constexpr (__is_real(T)) return sizeof(T) == 4 ? FLT_MIN : DBL_MIN; else return lowest(); }
   static T epsilon() { return sizeof(T) == 4 ? FLT_EPSILON : DBL_EPSILON; }
   static T infinity() { return __is_real(T) ? INFINITY : 0; }
   static T quiet_NaN() { return __is_real(T) ? NAN : 0; }
   static const int max_digits10 = sizeof(T) == 4 ? 9 : 17, digits10 = __is_real(T) ? (sizeof(T) == 4 ? 6 : 15) : sizeof(T) * 12 / 5;
};

template <class T> void swap(T& a, T& b) { T kept = move(a); a = move(b); b = move(kept); }
template <class T> T min(T a, T b) { return b < a ? b : a; }
template <class T> T max(T a, T b) { return a < b ? b : a; }
template <class T, class Less> T min(T a, T b, Less less) { return less(b, a) ? b : a; }
template <class T, class Less> T max(T a, T b, Less less) { return less(a, b) ? b : a; }
template <class T> T min(initializer_list<T> all) { return *min_element(all.begin(), all.end()); }
template <class T> T max(initializer_list<T> all) { return *max_element(all.begin(), all.end()); }
template <class T> T clamp(T value, T low, T high) { return value < low ? low : high < value ? high : value; }
template <class T> T& ref(T& value) { return value; }

template <class T = void> struct less {
   template <class A, class B> bool operator()(const A& a, const B& b) const { return a < b; }
};
template <class T = void> struct greater {
   template <class A, class B> bool operator()(const A& a, const B& b) const { return a > b; }
};
template <class T = void> struct plus {
   template <class A, class B> auto operator()(const A& a, const B& b) const { return a + b; }
};
template <class T = void> struct minus {
   template <class A, class B> auto operator()(const A& a, const B& b) const { return a - b; }
};
template <class T = void> struct multiplies {
   template <class A, class B> auto operator()(const A& a, const B& b) const { return a * b; }
};

template <class T> class unique_ptr {
   T* owned;
public:
   unique_ptr() {}
   unique_ptr(decltype(nullptr)) {}
   explicit unique_ptr(T* object) : owned(object) {}
   unique_ptr(const unique_ptr&) = delete;
   unique_ptr(unique_ptr&& other) : owned(other.release()) {}
   template <class U> unique_ptr(unique_ptr<U>&& other) : owned(other.release()) {}
   unique_ptr& operator=(const unique_ptr&) = delete;
   unique_ptr& operator=(unique_ptr&& other) { reset(other.release()); return *this; }
   ~unique_ptr() { delete owned; }
   T* get() const { return owned; }
   T* release() { T* object = owned; owned = nullptr; return object; }
   void reset(T* object = nullptr) { T* old = owned; owned = object; delete old; }
   T& operator*() const { return *owned; }
   T* operator->() const { return owned; }
   explicit operator bool() const { return owned; }
   bool operator==(decltype(nullptr)) const { return !owned; }
};
template <class T> class unique_ptr<T[]> : public unique_ptr<T> {
public:
   unique_ptr(T* elements = nullptr) : unique_ptr<T>(elements) {}
   static unique_ptr __make(size_t count) { return new T[count]; }
   T& operator[](size_t index) const { return this->get()[index]; }
};
template <class T, class... A> unique_ptr<T> make_unique(A&&... all) {
   if constexpr (__is_array(T)) return unique_ptr<T>::__make(all...);
   else return unique_ptr<T>(new T(forward<A>(all)...));
}

template <class T> class shared_ptr {
   T* shared;
   long* users;
   void join() { if (users) ++*users; }
public:
   shared_ptr() {}
   shared_ptr(decltype(nullptr)) {}
   explicit shared_ptr(T* object) : shared(object), users(new long(1)) {}
   shared_ptr(const shared_ptr& other) : shared(other.shared), users(other.users) { join(); }
   template <class U> shared_ptr(const shared_ptr<U>& other) : shared(other.shared), users(other.users) { join(); }
   template <class U> shared_ptr(unique_ptr<U>&& other) : shared_ptr(other.release()) {}
   shared_ptr& operator=(shared_ptr other) { swap(shared, other.shared); swap(users, other.users); return *this; }
   ~shared_ptr() { if (users && --*users == 0) { delete shared; delete users; } }
   T* get() const { return shared; }
   void reset(T* object = nullptr) { *this = object ? shared_ptr(object) : shared_ptr(); }
   long use_count() const { return users ? *users : 0; }
   T& operator*() const { return *shared; }
   T* operator->() const { return shared; }
   explicit operator bool() const { return shared; }
   bool operator==(const shared_ptr& other) const { return shared == other.shared; }
};
template <class T, class... A> shared_ptr<T> make_shared(A&&... all) {
   return shared_ptr<T>(new T(forward<A>(all)...));
}

template <class T> void* memset(T* to, int byte, size_t bytes) {
   if (byte != 0 && sizeof(T) != 1) __fail("memset is supported only with 0, or for characters");
   if constexpr (__is_number(T)) for (size_t i = 0; i < bytes / sizeof(T); i++) to[i] = (T)byte;
   else __clear(to, bytes / sizeof(T) * __is_cells(T));
   return to;
}
template <class T> void* memcpy(T* to, const T* from, size_t bytes) {
   __copy(to, from, bytes / sizeof(T) * __is_cells(T));
   return to;
}
template <class T> void* memmove(T* to, const T* from, size_t bytes) { return memcpy(to, from, bytes); }

}
using namespace std;

// How the prompt shows a value.
template <class T> void __display(const T& value) {
   if constexpr (__is_real(T)) printf(sizeof(T) == 4 ? "%#.6gf" : "%#.8g", value);
   else if constexpr (__is_number(T)) printf(__is_unsigned(T) ? "%lu" : "%ld", (long)value);
   else if constexpr (__is_pointer(T)) __display_object((void*)value, false);
   else if constexpr (__is_range(T)) {
      long count = 0;
      for (auto& each : value) {
         if (count == 100) { printf(", …"); break; }
         printf(count++ ? ", " : "{ ");
         __display(each);
      }
      printf(count ? " }" : "{}");
   } else __display_object((void*)&value, true);
}
template <class A, class B> void __display(const pair<A, B>& both) {
   printf("{ ");
   __display(both.first);
   printf(", ");
   __display(both.second);
   printf(" }");
}
void __display(bool value) { printf(value ? "true" : "false"); }
void __display(char value) { printf("'%c'", value); }
void __display(const char* text) { if (text) printf("\"%s\"", text); else printf("nullptr"); }
void __display(const string& text) { __display(text.c_str()); }
void __display(const TString& text) { __display(text.Data()); }
template <class T> void __show(const char* type, const T& value) {
   printf("(%s) ", type);
   __display(value);
   printf("\n");
}
