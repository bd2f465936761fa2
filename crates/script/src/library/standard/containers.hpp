// C++'s containers. The iterators of a vector are pointers, and the compiler and the machine know its three members.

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
   T* settle(long index, long old) { __check_index(index, old + 1); std::rotate(begin() + index, begin() + old, end()); return begin() + index; }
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
   T& operator[](size_t index) const { return at(index); }
   T& at(size_t index) const { return (*this)[index]; }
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
   void push_back(T value) { if (length == room) grow(length + 1); new (elements + length) T(std::move(value)); length++; }
   template <class... A> T& emplace_back(A&&... all) {
      if (length == room) push_back(T(std::forward<A>(all)...));
      else { new (elements + length) T(std::forward<A>(all)...); length++; }
      return elements[length - 1];
   }
   void pop_back() { check("pop_back"); __destroy(elements + --length); }
   void truncate(size_t count) { if constexpr (!__is_plain(T)) while (length > count) pop_back(); if (length > count) length = count; }
   void clear() { truncate(0); }
   void resize(size_t count) { truncate(count); grow(count); for (; length < count; length++) new (elements + length) T(); }
   void resize(size_t count, T value) { truncate(count); grow(count); for (; length < count; length++) new (elements + length) T(value); }
   void assign(size_t count, T value) { clear(); resize(count, value); }
   void assign(initializer_list<T> all) { assign(all.begin(), all.end()); }
   template <class I> void assign(I first, I last) {
      if constexpr (__is_number(I)) assign((size_t)first, (T)last);
      else for (clear(); first != last; ++first) push_back(T(*first));
   }
   T* insert(T* at, T value) { long index = at - elements; push_back(std::move(value)); return settle(index, length - 1); }
   T* insert(T* at, size_t count, T value) { long index = at - elements; resize(length + count, value); return settle(index, length - count); }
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
   void swap(vector& other) { std::swap(elements, other.elements); std::swap(length, other.length); std::swap(room, other.room); }
   bool operator==(const vector& other) const { return length == other.length && std::equal(begin(), end(), other.begin()); }
   bool operator<(const vector& other) const { return std::lexicographical_compare(begin(), end(), other.begin(), other.end()); }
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
   bool operator<(const array& other) const { return std::lexicographical_compare(begin(), end(), other.begin(), other.end()); }
};

// The nodes of a map or a set are a treap for searching, and a list for going through them in order.
template <class V> struct __node {
   V value;
   __node *children[2], *before, *after;
   unsigned priority;
};
template <class V> struct __cursor {
   __node<V>* node;
   __node<V>** last;
   V& operator*() const { if (!node) __fail("The end of a map or a set has no element"); return node->value; }
   V* operator->() const { return &**this; }
   __cursor& operator++() { node = node->after; return *this; }
   __cursor& operator--() { node = node ? node->before : *last; return *this; }
   __cursor operator++(int) { __cursor old = *this; ++*this; return old; }
   __cursor operator--(int) { __cursor old = *this; --*this; return old; }
   bool operator==(const __cursor& other) const { return node == other.node; }
   bool operator!=(const __cursor& other) const { return node != other.node; }
};

template <class K, class V, class Less, bool IsMap, bool Repeats> class __tree {
protected:
   typedef __node<V> Node;
   Node *root, *first, *last;
   size_t length;
   unsigned seed;
   Less less;

   static const K& key(const V& value) { if constexpr (IsMap) return value.first; else return value; }
   // The first node that is not below a key, or that is above it.
   Node* bound(const K& wanted, bool is_above) const {
      Node* found = nullptr;
      for (Node* at = root; at;) {
         bool is_before = is_above ? !less(wanted, key(at->value)) : less(key(at->value), wanted);
         if (!is_before) found = at;
         at = at->children[is_before];
      }
      return found;
   }
   Node* search(const K& wanted) const { Node* at = bound(wanted, false); return at && !less(wanted, key(at->value)) ? at : nullptr; }
   Node* attach(Node* top, Node* node) {
      if (!top) return node;
      bool side = !less(key(node->value), key(top->value));
      (side ? node->before : node->after) = top;
      Node* child = top->children[side] = attach(top->children[side], node);
      if (child->priority <= top->priority) return top;
      top->children[side] = child->children[!side];
      child->children[!side] = top;
      return child;
   }
   static Node* join(Node* low, Node* high) {
      if (!low || !high) return low ? low : high;
      if (low->priority > high->priority) { low->children[1] = join(low->children[1], high); return low; }
      high->children[0] = join(low, high->children[0]);
      return high;
   }
   Node* detach(Node* top, Node* node) {
      if (top == node) return join(node->children[0], node->children[1]);
      if (top && !less(key(top->value), key(node->value))) top->children[0] = detach(top->children[0], node);
      if (top && !less(key(node->value), key(top->value))) top->children[1] = detach(top->children[1], node);
      return top;
   }
   Node* add(Node* node) {
      node->priority = seed = seed * 1664525 + 1013904223;
      root = attach(root, node);
      (node->before ? node->before->after : first) = node;
      (node->after ? node->after->before : last) = node;
      length++;
      return node;
   }
public:
   typedef K key_type;
   typedef V value_type;
   typedef __cursor<V> iterator, const_iterator;
   typedef std::reverse_iterator<iterator> reverse_iterator, const_reverse_iterator;

   __tree() {}
   __tree(initializer_list<V> all) { insert(all.begin(), all.end()); }
   template <class I> __tree(I from, I to) { insert(from, to); }
   __tree(const __tree& other) { insert(other.begin(), other.end()); }
   __tree(__tree&& other) { swap(other); }
   __tree& operator=(__tree other) { swap(other); return *this; }
   ~__tree() { clear(); }

   size_t size() const { return length; }
   bool empty() const { return length == 0; }
   iterator begin() const { return {first, &last}; }
   iterator end() const { return {nullptr, &last}; }
   iterator cbegin() const { return begin(); }
   iterator cend() const { return end(); }
   reverse_iterator rbegin() const { return {end()}; }
   reverse_iterator rend() const { return {begin()}; }
   iterator find(const K& wanted) const { return {search(wanted), &last}; }
   iterator lower_bound(const K& wanted) const { return {bound(wanted, false), &last}; }
   iterator upper_bound(const K& wanted) const { return {bound(wanted, true), &last}; }
   pair<iterator, iterator> equal_range(const K& wanted) const { return {lower_bound(wanted), upper_bound(wanted)}; }
   bool contains(const K& wanted) const { return search(wanted); }
   size_t count(const K& wanted) const { return Repeats ? std::distance(lower_bound(wanted), upper_bound(wanted)) : contains(wanted); }

   pair<iterator, bool> insert(V value) {
      Node* known = Repeats ? nullptr : search(key(value));
      return {iterator{known ? known : add(new Node{std::move(value)}), &last}, !known};
   }
   template <class I> void insert(I from, I to) { for (; from != to; ++from) insert(*from); }
   template <class... A> pair<iterator, bool> emplace(A&&... all) { return insert(V(std::forward<A>(all)...)); }
   iterator erase(iterator at) {
      Node *node = at.node, *after = node->after;
      root = detach(root, node);
      (node->before ? node->before->after : first) = after;
      (after ? after->before : last) = node->before;
      delete node;
      length--;
      return {after, &last};
   }
   size_t erase(K wanted) { size_t old = length; while (Node* node = search(wanted)) erase(iterator{node, &last}); return old - length; }
   void clear() {
      while (Node* node = first) { first = node->after; delete node; }
      root = last = nullptr;
      length = 0;
   }
   void reserve(size_t) {}
   void swap(__tree& other) {
      std::swap(root, other.root); std::swap(first, other.first); std::swap(last, other.last);
      std::swap(length, other.length); std::swap(seed, other.seed);
   }
   bool operator==(const __tree& other) const { return length == other.length && std::equal(begin(), end(), other.begin()); }
};

template <class K, class T, class Less = less<K>> struct map : __tree<K, pair<K, T>, Less, true, false> {
   typedef __tree<K, pair<K, T>, Less, true, false> Base;
   typedef T mapped_type;
   using Base::Base;
   T& operator[](const K& wanted) {
      auto node = this->search(wanted);
      if (!node) { node = new typename Base::Node(); node->value.first = wanted; this->add(node); }
      return node->value.second;
   }
   T& at(const K& wanted) const { auto node = this->search(wanted); if (!node) __fail("The map has no such key"); return node->value.second; }
   void insert_or_assign(const K& wanted, T value) { (*this)[wanted] = std::move(value); }
};
template <class K, class T, class Less = less<K>> using multimap = __tree<K, pair<K, T>, Less, true, true>;
template <class K, class Less = less<K>> using set = __tree<K, K, Less, false, false>;
template <class K, class Less = less<K>> using multiset = __tree<K, K, Less, false, true>;
template <class K, class T> using unordered_map = map<K, T>;
template <class K> using unordered_set = set<K>;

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
