\ Two mills ship flour and bran to three towns. The two goods share each road's capacity.
\ A column is tonnes of one good on one road; its cost is per tonne.
Minimize
 cost: 4 flour_north_ash + 6 flour_north_elm + 9 flour_north_oak
     + 5 flour_south_ash + 4 flour_south_elm + 7 flour_south_oak
     + 2 bran_north_ash + 3 bran_north_elm + 6 bran_north_oak
     + 5 bran_south_ash + 2 bran_south_elm + 3 bran_south_oak
Subject To
 make_flour_north: flour_north_ash + flour_north_elm + flour_north_oak <= 70
 make_flour_south: flour_south_ash + flour_south_elm + flour_south_oak <= 60
 make_bran_north: bran_north_ash + bran_north_elm + bran_north_oak <= 40
 make_bran_south: bran_south_ash + bran_south_elm + bran_south_oak <= 35
 need_flour_ash: flour_north_ash + flour_south_ash = 45
 need_flour_elm: flour_north_elm + flour_south_elm = 40
 need_flour_oak: flour_north_oak + flour_south_oak = 30
 need_bran_ash: bran_north_ash + bran_south_ash = 20
 need_bran_elm: bran_north_elm + bran_south_elm = 25
 need_bran_oak: bran_north_oak + bran_south_oak = 15
 road_north_ash: flour_north_ash + bran_north_ash <= 55
 road_north_elm: flour_north_elm + bran_north_elm <= 40
 road_north_oak: flour_north_oak + bran_north_oak <= 25
 road_south_ash: flour_south_ash + bran_south_ash <= 30
 road_south_elm: flour_south_elm + bran_south_elm <= 45
 road_south_oak: flour_south_oak + bran_south_oak <= 35
End
