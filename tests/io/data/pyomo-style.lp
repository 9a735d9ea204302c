\* Source Pyomo model name=mix *\

max 
profit:
+3 x
+2 y
+1 z
-1 w

s.t.

c_u_a_:
+1 x
+1 y
<= 4

c_l_b_:
+1 x
+3 y
-1 z
>= -9

c_e_c_:
+1 x
-0.5 z
+1 w
= 6

bounds
   0 <= x <= 3
   -inf <= y <= +inf
   -inf <= z <= -2
   1 <= w <= 1
end
