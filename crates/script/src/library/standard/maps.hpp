// Maps and sets.

namespace std {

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
   Node* search(const K& wanted) const {
      Node* at = bound(wanted, false);
      return at && !less(wanted, key(at->value)) ? at : nullptr;
   }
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
   size_t count(const K& wanted) const {
      return Repeats ? std::distance(lower_bound(wanted), upper_bound(wanted)) : contains(wanted);
   }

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
   size_t erase(K wanted) {
      size_t old = length;
      while (Node* node = search(wanted)) erase(iterator{node, &last});
      return old - length;
   }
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
   bool operator==(const __tree& other) const {
      return length == other.length && std::equal(begin(), end(), other.begin());
   }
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
   T& at(const K& wanted) const {
      auto node = this->search(wanted);
      if (!node) throw out_of_range("The map has no such key");
      return node->value.second;
   }
   void insert_or_assign(const K& wanted, T value) { (*this)[wanted] = std::move(value); }
};
template <class K, class T, class Less = less<K>> using multimap = __tree<K, pair<K, T>, Less, true, true>;
template <class K, class Less = less<K>> using set = __tree<K, K, Less, false, false>;
template <class K, class Less = less<K>> using multiset = __tree<K, K, Less, false, true>;
template <class K, class T> using unordered_map = map<K, T>;
template <class K> using unordered_set = set<K>;

}
