// <algorithm> and <numeric>.

namespace std {

template <class I> long distance(I first, I last) {
   if constexpr (__is_pointer(I)) return last - first;
   long count = 0;
   for (; first != last; ++first) count++;
   return count;
}
template <class I> void advance(I& at, long count) {
   if constexpr (__is_pointer(I)) at += count;
   else { for (; count > 0; count--) ++at; for (; count < 0; count++) --at; }
}
template <class I> I next(I at, long count = 1) { advance(at, count); return at; }
template <class I> I prev(I at, long count = 1) { advance(at, -count); return at; }

template <class I, class F> F for_each(I at, I last, F work) { for (; at != last; ++at) work(*at); return work; }
template <class I, class F> I find_if(I at, I last, F holds) { while (at != last && !holds(*at)) ++at; return at; }
template <class I, class F> I find_if_not(I at, I last, F holds) { while (at != last && holds(*at)) ++at; return at; }
template <class I, class T> I find(I at, I last, const T& value) {
   while (at != last && !(*at == value)) ++at;
   return at;
}
template <class I, class F> bool any_of(I first, I last, F holds) { return find_if(first, last, holds) != last; }
template <class I, class F> bool none_of(I first, I last, F holds) { return !any_of(first, last, holds); }
template <class I, class F> bool all_of(I first, I last, F holds) { return find_if_not(first, last, holds) == last; }
template <class I, class F> long count_if(I at, I last, F holds) {
   long all = 0;
   for (; at != last; ++at) if (holds(*at)) all++;
   return all;
}
template <class I, class T> long count(I at, I last, const T& value) {
   long all = 0;
   for (; at != last; ++at) all += *at == value;
   return all;
}
template <class I, class J> bool equal(I at, I last, J other) {
   for (; at != last; ++at, ++other) if (!(*at == *other)) return false;
   return true;
}
template <class I, class J> bool lexicographical_compare(I a, I a_last, J b, J b_last) {
   for (; a != a_last && b != b_last; ++a, ++b) if (*a < *b || *b < *a) return *a < *b;
   return b != b_last;
}

template <class I, class Less> I min_element(I at, I last, Less less) {
   I best = at;
   for (; at != last; ++at) if (less(*at, *best)) best = at;
   return best;
}
template <class I, class Less> I max_element(I at, I last, Less less) {
   I best = at;
   for (; at != last; ++at) if (less(*best, *at)) best = at;
   return best;
}
template <class I> I min_element(I first, I last) { return min_element(first, last, less<>()); }
template <class I> I max_element(I first, I last) { return max_element(first, last, less<>()); }
template <class I> pair<I, I> minmax_element(I at, I last) {
   pair<I, I> ends(min_element(at, last), at);
   for (; at != last; ++at) if (!(*at < *ends.second)) ends.second = at;
   return ends;
}

template <class I, class O> O copy(I at, I last, O to) { for (; at != last; ++at, ++to) *to = *at; return to; }
template <class I, class O> O copy_n(I first, long count, O to) { return copy(first, next(first, count), to); }
template <class I, class O, class F> O copy_if(I at, I last, O to, F holds) {
   for (; at != last; ++at) if (holds(*at)) { *to = *at; ++to; }
   return to;
}
template <class I, class O, class F> O transform(I at, I last, O to, F make) {
   for (; at != last; ++at, ++to) *to = make(*at);
   return to;
}
template <class I, class J, class O, class F> O transform(I a, I last, J b, O to, F make) {
   for (; a != last; ++a, ++b, ++to) *to = make(*a, *b);
   return to;
}
template <class I, class T> void fill(I at, I last, const T& value) { for (; at != last; ++at) *at = value; }
template <class I, class T> I fill_n(I at, long count, const T& value) {
   for (; count > 0; count--, ++at) *at = value;
   return at;
}
template <class I, class F> void generate(I at, I last, F make) { for (; at != last; ++at) *at = make(); }
template <class I, class T> void replace(I at, I last, const T& old, const T& value) {
   for (; at != last; ++at) if (*at == old) *at = value;
}
template <class I, class F> I remove_if(I at, I last, F holds) {
   I to = at;
   for (; at != last; ++at) if (!holds(*at)) { if (to != at) *to = move(*at); ++to; }
   return to;
}
template <class I, class T> I remove(I first, I last, T value) {
   return remove_if(first, last, [&](auto& each) { return each == value; });
}
template <class I, class F> I unique(I at, I last, F same) {
   if (at == last) return at;
   I to = at;
   while (++at != last) if (!same(*to, *at) && ++to != at) *to = move(*at);
   return ++to;
}
template <class I> I unique(I first, I last) { return unique(first, last, [](auto& a, auto& b) { return a == b; }); }
template <class I> void iter_swap(I a, I b) { swap(*a, *b); }
template <class I> void reverse(I first, I last) {
   for (; first != last && first != --last; ++first) swap(*first, *last);
}
template <class I> void rotate(I first, I middle, I last) {
   if (first != middle) { reverse(first, middle); reverse(middle, last); reverse(first, last); }
}

// A merge sort, so every sort is stable.
template <class I, class T, class Less> void __merge_sort(I all, long count, vector<T>& spare, Less& less) {
   if (count < 2) return;
   long half = count / 2, low = 0, high = half;
   __merge_sort(all, half, spare, less);
   __merge_sort(all + half, count - half, spare, less);
   if (!less(all[half], all[half - 1])) return;
   spare.clear();
   for (long i = 0; i < half; i++) spare.push_back(move(all[i]));
   for (long to = 0; low < half; to++) {
      if (high < count && less(all[high], spare[low])) all[to] = move(all[high++]);
      else all[to] = move(spare[low++]);
   }
}
template <class I, class Less> void sort(I first, I last, Less less) {
   vector<decltype(*first)> spare;
   __merge_sort(first, last - first, spare, less);
}
template <class I> void sort(I first, I last) { sort(first, last, less<>()); }
template <class I, class... Less> void stable_sort(I first, I last, Less... less) { sort(first, last, less...); }
template <class I, class... Less> void partial_sort(I first, I middle, I last, Less... less) {
   sort(first, last, less...);
}
template <class I, class... Less> void nth_element(I first, I middle, I last, Less... less) {
   sort(first, last, less...);
}
template <class I> bool is_sorted(I at, I last) {
   for (I before = at; at != last; before = at, ++at) if (*at < *before) return false;
   return true;
}

template <class I, class F> I partition_point(I first, I last, F holds) {
   for (long count = distance(first, last); count > 0;) {
      I middle = next(first, count / 2);
      if (holds(*middle)) { first = ++middle; count -= count / 2 + 1; } else count /= 2;
   }
   return first;
}
template <class I, class T, class Less> I lower_bound(I first, I last, const T& value, Less less) {
   return partition_point(first, last, [&](auto& each) { return less(each, value); });
}
template <class I, class T, class Less> I upper_bound(I first, I last, const T& value, Less less) {
   return partition_point(first, last, [&](auto& each) { return !less(value, each); });
}
template <class I, class T> I lower_bound(I first, I last, const T& value) {
   return lower_bound(first, last, value, less<>());
}
template <class I, class T> I upper_bound(I first, I last, const T& value) {
   return upper_bound(first, last, value, less<>());
}
template <class I, class T> bool binary_search(I first, I last, const T& value) {
   I at = lower_bound(first, last, value);
   return at != last && !(value < *at);
}

template <class I, class T> T accumulate(I at, I last, T sum) { for (; at != last; ++at) sum = sum + *at; return sum; }
template <class I, class T, class F> T accumulate(I at, I last, T sum, F add) {
   for (; at != last; ++at) sum = add(sum, *at);
   return sum;
}
template <class I, class J, class T> T inner_product(I a, I last, J b, T sum) {
   for (; a != last; ++a, ++b) sum = sum + *a * *b;
   return sum;
}
template <class I, class T> void iota(I at, I last, T value) { for (; at != last; ++at, ++value) *at = value; }
template <class I, class O> O partial_sum(I at, I last, O to) {
   if (at != last) for (auto sum = *at; *to = sum, ++to, ++at != last;) sum = sum + *at;
   return to;
}

}
