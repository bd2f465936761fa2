// C++'s sequences. The iterators of a vector are pointers, and the compiler and the machine know its three members.

namespace std {

template <class I> struct reverse_iterator {
   I after;
   auto& operator*() const { I at = after; return *--at; }
   auto operator->() const { return &**this; }
   auto& operator[](long index) const { return *(after - index - 1); }
   reverse_iterator& operator++() { --after; return *this; }
   reverse_iterator& operator--() { ++after; return *this; }
   reverse_iterator operator++(int) { return {after--}; }
   reverse_iterator operator+(long count) const { return {after - count}; }
   reverse_iterator operator-(long count) const { return {after + count}; }
   long operator-(const reverse_iterator& other) const { return other.after - after; }
   bool operator==(const reverse_iterator& other) const { return after == other.after; }
   bool operator<(const reverse_iterator& other) const { return other.after < after; }
   I base() const { return after; }
};

template <class T> class vector {
   T* elements;
   size_t length, room;

   void grow(size_t least) { if (least > room) reserve(least > 2 * room ? least : 2 * room); }
   void check(const char* what) const { if (length == 0) __fail(Form("%s needs a vector that is not empty", what)); }
   // Moves what was added after the first `old` elements to an earlier place.
   T* settle(long index, long old) {
      __check_index(index, old + 1);
      std::rotate(begin() + index, begin() + old, end());
      return begin() + index;
   }
public:
   typedef T value_type;
   typedef T *iterator, *const_iterator, &reference, &const_reference;
   typedef std::reverse_iterator<T*> reverse_iterator, const_reverse_iterator;
   typedef size_t size_type;

   vector() {}
   explicit vector(size_t count) { resize(count); }
   vector(size_t count, const T& value) { resize(count, value); }
   vector(initializer_list<T> all) { assign(all.begin(), all.end()); }
   template <class I> vector(I first, I last) { assign(first, last); }
   vector(const vector& other) { reserve(other.length); assign(other.begin(), other.end()); }
   vector(vector&& other) { swap(other); }
   vector& operator=(vector other) { swap(other); return *this; }
   ~vector() { clear(); __free(elements); }

   size_t size() const { return length; }
   size_t capacity() const { return room; }
   bool empty() const { return length == 0; }
   T* data() const { return elements; }
   T* begin() const { return elements; }
   T* end() const { return elements + length; }
   T* cbegin() const { return begin(); }
   T* cend() const { return end(); }
   reverse_iterator rbegin() const { return {end()}; }
   reverse_iterator rend() const { return {begin()}; }
   T& operator[](size_t index) const { return (*this)[index]; }
   T& at(size_t index) const {
      if (index >= length) throw out_of_range(Form("The index %ld is out of range for a length of %ld", index, length));
      return elements[index];
   }
   T& front() const { check("front"); return elements[0]; }
   T& back() const { check("back"); return elements[length - 1]; }

   void reserve(size_t count) {
      if (count <= room) return;
      if constexpr (__is_movable(T)) elements = (T*)__reallocate(elements, count, __is_cells(T));
      else {
         T* moved = (T*)__reallocate(nullptr, count, __is_cells(T));
         for (size_t i = 0; i < length; i++) { new (moved + i) T(std::move(elements[i])); __destroy(elements + i); }
         __free(elements);
         elements = moved;
      }
      room = count;
   }
   void shrink_to_fit() {}
   void push_back(T value) {
      if (length == room) grow(length + 1);
      new (elements + length) T(std::move(value));
      length++;
   }
   template <class... A> T& emplace_back(A&&... all) {
      if (length == room) push_back(T(std::forward<A>(all)...));
      else { new (elements + length) T(std::forward<A>(all)...); length++; }
      return elements[length - 1];
   }
   void pop_back() { check("pop_back"); __destroy(elements + --length); }
   void truncate(size_t count) {
      if constexpr (!__is_plain(T)) while (length > count) pop_back();
      if (length > count) length = count;
   }
   void clear() { truncate(0); }
   void resize(size_t count) {
      truncate(count);
      grow(count);
      for (; length < count; length++) new (elements + length) T();
   }
   void resize(size_t count, T value) {
      truncate(count);
      grow(count);
      for (; length < count; length++) new (elements + length) T(value);
   }
   void assign(size_t count, T value) { clear(); resize(count, value); }
   void assign(initializer_list<T> all) { assign(all.begin(), all.end()); }
   template <class I> void assign(I first, I last) {
      if constexpr (__is_number(I)) assign((size_t)first, (T)last);
      else for (clear(); first != last; ++first) push_back(T(*first));
   }
   T* insert(T* at, T value) {
      long index = at - elements;
      push_back(std::move(value));
      return settle(index, length - 1);
   }
   T* insert(T* at, size_t count, T value) {
      long index = at - elements;
      resize(length + count, value);
      return settle(index, length - count);
   }
   T* insert(T* at, initializer_list<T> all) { return insert(at, all.begin(), all.end()); }
   template <class I> T* insert(T* at, I first, I last) {
      long index = at - elements, old = length;
      for (auto& each : vector(first, last)) push_back(std::move(each));
      return settle(index, old);
   }
   T* erase(T* at) { __check_index(at - elements, length); return erase(at, at + 1); }
   T* erase(T* first, T* last) {
      __check_index(last - elements, length + 1);
      __check_index(first - elements, last - elements + 1);
      T* to = first;
      if (first != last) for (T* from = last; from != end(); ++from) *to++ = std::move(*from);
      truncate(length - (last - first));
      return first;
   }
   void swap(vector& other) {
      std::swap(elements, other.elements);
      std::swap(length, other.length);
      std::swap(room, other.room);
   }
   bool operator==(const vector& other) const {
      return length == other.length && std::equal(begin(), end(), other.begin());
   }
   bool operator<(const vector& other) const {
      return std::lexicographical_compare(begin(), end(), other.begin(), other.end());
   }
};

// Changes at the front take time in proportion to the length, and they end what points into it.
template <class T> struct deque : vector<T> {
   using vector<T>::vector;
   void push_front(T value) { this->insert(this->begin(), std::move(value)); }
   void pop_front() { this->erase(this->begin()); }
};
template <class T> struct list : deque<T> {
   using deque<T>::deque;
   void sort() { std::sort(this->begin(), this->end()); }
   template <class Less> void sort(Less less) { std::sort(this->begin(), this->end(), less); }
   void reverse() { std::reverse(this->begin(), this->end()); }
   void unique() { this->erase(std::unique(this->begin(), this->end()), this->end()); }
   void remove(T value) { this->erase(std::remove(this->begin(), this->end(), value), this->end()); }
};
template <class T> struct stack : vector<T> {
   void push(T value) { this->push_back(std::move(value)); }
   void pop() { this->pop_back(); }
   T& top() const { return this->back(); }
};
template <class T> struct queue : deque<T> {
   void push(T value) { this->push_back(std::move(value)); }
   void pop() { this->pop_front(); }
};

template <class T, size_t N> struct array {
   typedef T value_type;
   typedef T *iterator, *const_iterator;
   T elements[N];
   size_t size() const { return N; }
   bool empty() const { return N == 0; }
   T* data() const { return elements; }
   T* begin() const { return elements; }
   T* end() const { return elements + N; }
   std::reverse_iterator<T*> rbegin() const { return {end()}; }
   std::reverse_iterator<T*> rend() const { return {begin()}; }
   T& operator[](size_t index) const { return elements[index]; }
   T& at(size_t index) const { return elements[index]; }
   T& front() const { return elements[0]; }
   T& back() const { return elements[N - 1]; }
   void fill(const T& value) { for (auto& each : elements) each = value; }
   bool operator==(const array& other) const { return std::equal(begin(), end(), other.begin()); }
   bool operator<(const array& other) const {
      return std::lexicographical_compare(begin(), end(), other.begin(), other.end());
   }
};

template <class C> auto begin(C& all) { return all.begin(); }
template <class C> auto end(C& all) { return all.end(); }
template <class C> size_t size(C& all) { return all.size(); }
template <class T, size_t N> T* begin(T (&all)[N]) { return all; }
template <class T, size_t N> T* end(T (&all)[N]) { return all + N; }
template <class T, size_t N> size_t size(T (&all)[N]) { return N; }

template <class C> struct back_insert_iterator {
   C* all;
   back_insert_iterator& operator*() { return *this; }
   back_insert_iterator& operator++() { return *this; }
   void operator=(const typename C::value_type& value) { all->push_back(value); }
};
template <class C> back_insert_iterator<C> back_inserter(C& all) { return {&all}; }

}
