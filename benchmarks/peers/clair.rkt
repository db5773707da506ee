#lang racket
;; CLAIR's `lean` semantics in PLT Redex, as a peer for the benchmark. Variables are de Bruijn indices.
;;
;;   $ echo '(app (lam (base "nat") (var 0)) (litNat 7))' | racket clair.rkt 1000
;;   value after 1 steps in 0.4 ms

(require redex/reduction-semantics)
(provide evaluate)

(define-language CLAIR
  (e ::= (var n) (lam A e) literal (unary e) (binary e e) (inl A e) (inr A e)
     (case e e e) (letIn e e) (belief e c j))
  (unary ::= fst snd val conf just introspect)
  (binary ::= app pair derive aggregate undercut rebut)
  (literal ::= (litNat n) (litBool boolean) (litString string) litUnit)
  (v ::= (lam A e) literal (pair v v) (inl A v) (inr A v) (belief v c j))
  (A ::= (base string) (fn A A) (prod A A) (sum A A) (belief A c) (meta A n c))
  (j ::= (axiomJ string) (rule string (j ...)) (agg (j ...)) (undercut-j j j) (rebut-j j j))
  (c ::= real)
  (n ::= natural))

;; (shift d k e) adds d to each index in e that is at least k.
(define-metafunction CLAIR
  [(shift n_d n_k (var n)) (var ,(if (< (term n) (term n_k)) (term n) (+ (term n) (term n_d))))]
  [(shift n_d n_k literal) literal]
  [(shift n_d n_k (lam A e)) (lam A (shift n_d (succ n_k) e))]
  [(shift n_d n_k (letIn e_1 e_2)) (letIn (shift n_d n_k e_1) (shift n_d (succ n_k) e_2))]
  [(shift n_d n_k (case e e_1 e_2))
   (case (shift n_d n_k e) (shift n_d (succ n_k) e_1) (shift n_d (succ n_k) e_2))]
  [(shift n_d n_k (belief e c j)) (belief (shift n_d n_k e) c j)]
  [(shift n_d n_k (inl A e)) (inl A (shift n_d n_k e))]
  [(shift n_d n_k (inr A e)) (inr A (shift n_d n_k e))]
  [(shift n_d n_k (unary e)) (unary (shift n_d n_k e))]
  [(shift n_d n_k (binary e_1 e_2)) (binary (shift n_d n_k e_1) (shift n_d n_k e_2))])

;; (subst k v e) puts v in place of the variable that is bound k binders above e.
(define-metafunction CLAIR
  [(subst n v (var n)) (shift n 0 v)]
  [(subst n_k v (var n)) (var ,(if (< (term n) (term n_k)) (term n) (sub1 (term n))))]
  [(subst n v literal) literal]
  [(subst n v (lam A e)) (lam A (subst (succ n) v e))]
  [(subst n v (letIn e_1 e_2)) (letIn (subst n v e_1) (subst (succ n) v e_2))]
  [(subst n v (case e e_1 e_2)) (case (subst n v e) (subst (succ n) v e_1) (subst (succ n) v e_2))]
  [(subst n v (belief e c j)) (belief (subst n v e) c j)]
  [(subst n v (inl A e)) (inl A (subst n v e))]
  [(subst n v (inr A e)) (inr A (subst n v e))]
  [(subst n v (unary e)) (unary (subst n v e))]
  [(subst n v (binary e_1 e_2)) (binary (subst n v e_1) (subst n v e_2))])

(define-metafunction CLAIR
  [(succ n) ,(add1 (term n))])

(define (text j)
  (define (texts js) (string-join (map text js) ", "))
  (match j
    [`(axiomJ ,name) (format "axiom(~a)" name)]
    [`(rule ,name ,js) (format "rule(~a, [~a])" name (texts js))]
    [`(agg ,js) (format "agg([~a])" (texts js))]
    [`(undercut-j . ,js) (format "undercut(~a)" (texts js))]
    [`(rebut-j . ,js) (format "rebut(~a)" (texts js))]))

(define (aggregated a b) (- (+ a b) (* a b)))
(define (rebutted a b) (if (zero? (+ a b)) 1/2 (/ a (+ a b))))

;; The next term, or #f. The first clause that fits decides, as in Lean's stepFn.
;; Redex caches metafunctions by default, so a run that revisits its terms is mostly look-ups.
(define-metafunction CLAIR
  [(step (app (lam A e) v)) (subst 0 v e) (clause-name "beta")]
  [(step (letIn v e)) (subst 0 v e) (clause-name "letBeta")]
  [(step (fst (pair v_1 v_2))) v_1 (clause-name "fstPair")]
  [(step (snd (pair v_1 v_2))) v_2 (clause-name "sndPair")]
  [(step (case (inl A v) e_1 e_2)) (subst 0 v e_1) (clause-name "caseInl")]
  [(step (case (inr A v) e_1 e_2)) (subst 0 v e_2) (clause-name "caseInr")]
  [(step (val (belief v c j))) v (clause-name "valBelief")]
  [(step (conf (belief v c j))) (belief v c j) (clause-name "confBelief")]
  [(step (just (belief v c j))) (litString ,(text (term j))) (clause-name "justBelief")]
  [(step (introspect v)) v (clause-name "introspectValue")]
  [(step (derive (belief v_1 c_1 j_1) (belief v_2 c_2 j_2)))
   (belief (pair v_1 v_2) ,(* (term c_1) (term c_2)) (rule "derive" (j_1 j_2)))
   (clause-name "deriveBeliefs")]
  ;; The right payload need not be a value.
  [(step (aggregate (belief v c_1 j_1) (belief e c_2 j_2)))
   (belief v ,(aggregated (term c_1) (term c_2)) (agg (j_1 j_2)))
   (clause-name "aggregateBeliefs")]
  [(step (undercut (belief v_1 c_1 j_1) (belief v_2 c_2 j_2)))
   (belief v_1 ,(* (term c_1) (- 1 (term c_2))) (undercut-j j_1 j_2))
   (clause-name "undercutBeliefs")]
  [(step (rebut (belief v_1 c_1 j_1) (belief v_2 c_2 j_2)))
   (belief v_1 ,(rebutted (term c_1) (term c_2)) (rebut-j j_1 j_2))
   (clause-name "rebutBeliefs")]
  ;; The 20 context rules: six for each of `unary` and the two sides of `binary`, then `case` and `letIn`.
  ;; The right operand steps whenever the left cannot, and nothing steps inside inl, inr or belief.
  [(step (unary e)) (unary e_next) (where e_next (step e))]
  [(step (binary e_1 e_2)) (binary e_next e_2) (where e_next (step e_1))]
  [(step (binary e_1 e_2)) (binary e_1 e_next) (where e_next (step e_2))]
  [(step (case e e_1 e_2)) (case e_next e_1 e_2) (where e_next (step e))]
  [(step (letIn e_1 e_2)) (letIn e_next e_2) (where e_next (step e_1))]
  [(step e) #f])

(define value? (redex-match? CLAIR v))

;; Gives the outcome, the number of steps and the last term.
(define (evaluate start fuel)
  (let run ([current start] [steps 0])
    (cond
      [(value? current) (values 'value steps current)]
      [(= steps fuel) (values 'out-of-fuel steps current)]
      [(term (step ,current)) => (λ (next) (run next (add1 steps)))]
      [else (values 'stuck steps current)])))

(module+ main
  (define fuel (command-line #:args (fuel) (string->number fuel)))
  (define start (read))
  (define started (current-inexact-monotonic-milliseconds))
  (define-values (outcome steps _) (evaluate start fuel))
  (printf "~a after ~a steps in ~a ms\n" outcome steps (- (current-inexact-monotonic-milliseconds) started)))
